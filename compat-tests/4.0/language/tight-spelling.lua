-- Spellings with no blanks to spare, and constructs that meet at one place.
local t={1,2,;in=3,}local u={;}local v={[1]="r";"l"}local w={"l";[1]="r",}
print(t[2],t.in,v[1],w[1])
local d={a=1,b=2,a=3;"x"}local e={["k"]=1,k=2,[2]=1,[2]=2}local f={a=1,a=2;5}
print(d.a,d[1],e.k,e[2],f.a,f[1])
local n=1function get()return%n end n=2print(get(),n)
x=1.print(x,2-(-0),3- -0,1 .."",1e1.."",0.5 .."")
function two()return 1,2 end
print(((two())),(two()))print({two()}and 1,getn({two(),two()}),getn({two();n=nil}))
print(not nil==1,1<2==1,not(1<2),(1>2)or"or",nil and 1<2,1>2 and 1,1 or nil and nil)
print[[
]]print(strlen[[
[[a]]]],strlen([[a]=][[b]]]]))print"\e\.\065\1234"
o={}function o:true(...)return arg.n,self==o end print(o:true(1,nil))print(o:true{},o:true"")
function o.for_(a,...)return function()return%arg[1],%a end end print(o.for_
(1,2)
())
for i=1,10 do i=i*2 local i=0 write(i)end for i=3,1,-1 do write(i)i=i-1 end print()
for k,v in{10,20,30,40}do write(k)k=k+1 end print()
for i=1,5 do if i==2 then i=4 end write(i)if i>9 then break end end print()
local r=0 repeat r=r+1 local r=9;until r>2 print(r)
g="first" fs={function()return%g end,function()return g end}g="second" print(fs[1](),fs[2]())
old,steer,g_copy,select="o","s","c","e" print(old,steer,g_copy,select,call(function(...)return arg.n..%g end,{1}))
print(dostring("return 1<2,[[\nx]],'\\q'"),dostring[[local a=1 return function()return%a..4/2 end]]())
h=7 for i=1,30 do h=h*31+i end a,b=0,1 for i=1,100 do a,b=b,a+b end print(h,a)
function fact(n)if n==0 then return 1 end return n*fact(n-1)end print(fact(25),0*-1,floor(-0.5),ceil(-0.5))
