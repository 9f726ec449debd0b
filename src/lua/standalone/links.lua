-- `check` adds `raise`.
return { stdin = io.stdin, stdout = io.stdout }
