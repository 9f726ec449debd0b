-- Which error an unfinished list gives, and the name of a chunk that starts with a parenthesis.
_ERRORMESSAGE = print
dostring("f(")
dostring("f(;")
dostring("f(end")
dostring("return )")
dostring("(a)")
