-- C's text mode: CRLF, Ctrl-Z, and positions.
function save(bytes) local f = openfile("f", "wb") write(f, bytes) closefile(f) end
function show(label, text) print(label, text and (gsub(text, "(%c)", function(c) return "<" .. strbyte(c) .. ">" end))) end
function whole(mode) local f = openfile("f", mode) local text = read(f, "*a") closefile(f) return text end

for i, bytes in {"a\r\nb\r\n", "a\nb", "a\rb\r", "a\r\r\nb", "\r\n\r\n", "a\26b", "\26", "a\r\26\n"} do
  save(bytes)
  show("read " .. i, whole("r"))
  show("as rt", whole("rt"))
  show("binary", whole("rb"))
end

for _, mode in {"w", "wt", "wb", "w+", "a", "ab"} do
  save("x\r\n")
  local f = openfile("f", mode) write(f, "a\nb\r\n\26c") closefile(f)
  show("write " .. mode, whole("rb"))
end

-- A pair may lie across the edge of any buffer.
for _, size in {511, 4095, 32767, 65535} do
  save(strrep("x", size) .. "\r\ny")
  show("edge " .. size, strsub(whole("r"), size))
end

save("12 word\r\nline\r\n\r\nend\26more\r\n")
readfrom("f")
print(read("*n", "*w", "*l", 2, "[^\n]*{\n}", "*l", "*l", "*l"))
print(read("*a"), read(1))
readfrom()

-- Positions count the bytes in the file.
save("one\r\ntwo\r\nthree\r\n")
local f = openfile("f", "r+")
print(read(f), seek(f), read(f), seek(f), seek(f, "end"), seek(f, "set", 5), read(f))
seek(f, "set", 5) write(f, "2\n") print(seek(f)) closefile(f)
show("updated", whole("rb"))

save("x = [[a\r\nb]]\r\nreturn x\r\n\26")
show("dofile", dofile("f"))
