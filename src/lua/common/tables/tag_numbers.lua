-- Before 4.0, the numbers of tags count down. Returns a function that makes `tags.to_script` and
-- `tags.from_script`: `types` has the numbers of the types' tags, and later ones go on from `first_new`.
local use = ...
local tags = use("tables/tags")

return function(types, first_new, has_closed_file_tag)
  local by_number, by_tag = {}, {}
  for name, number in next, types do by_number[number], by_tag[tags[name]] = tags[name], number end
  local last_file = has_closed_file_tag and tags.FILE or tags.CLOSED_FILE
  local numbering = {}

  function numbering.to_script(tag)
    return by_tag[tag] or first_new - (math.max(tag, last_file) - last_file)
  end

  function numbering.from_script(number)
    if number == first_new then return tags.FILE end
    return by_number[number] or number < first_new and last_file + first_new - number or nil
  end

  return numbering
end
