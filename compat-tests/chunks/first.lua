local word = "one"
print(word)
return word
