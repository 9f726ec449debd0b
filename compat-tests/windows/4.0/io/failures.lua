-- What Windows refuses, and in which words.
function try(label, result, ...) print(label, result and "ok", arg[1], arg[2]) end
function make(name) closefile(openfile(name, "w")) end
make("a") make("b") execute("mkdir folder")

try("missing", readfrom("none"))
try("missing folder", writeto("none\\a"))
try("under a file", writeto("a\\b"))
try("empty name", readfrom(""))
try("read a folder", readfrom("folder"))
try("write a folder", writeto("folder"))
try("wildcard", writeto("a*b"))
try("bar", appendto("|a"))
try("remove missing", remove("none"))
try("remove a folder", remove("folder"))
try("rename missing", rename("none", "c"))
try("rename over a file", rename("a", "b"))
try("rename into a folder", rename("a", "folder\\a"))
try("rename a folder", rename("folder", "moved"))
try("change the case", rename("b", "B"))
try("any case", closefile(openfile("MOVED/A", "r")))
try("final dot", closefile(openfile("b.", "r")))

local f = openfile("b", "r")
try("remove while open", remove("b"))
try("rename while open", rename("b", "c"))
try("write while open", closefile(openfile("b", "w")))
try("before the start", seek(f, "set", -1))
closefile(f)
try("remove", remove("b"))

writeto("NUL") try("write to NUL", write("x")) writeto()
readfrom("nul") print(read("*a"), read()) readfrom()
