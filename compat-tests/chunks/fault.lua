local limit = PI


local missing
print("before")
print(missing.field, limit)
