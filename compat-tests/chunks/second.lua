print(word, "two")
return 2
