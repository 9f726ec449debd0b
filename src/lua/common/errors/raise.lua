-- Raises errors in old Lua's own words: strings with no position.
local error = error

local raise = {}

-- The value of an error that has been reported already, or is not to be reported at all.
raise.SILENT = setmetatable({}, { __tostring = function() return "error in a legacy script" end })

-- The last message raised here, which is how it is told from one of the backend's, and the error of a
-- host's function that it stands for, if any.
raise.last, raise.cause = nil, nil

function raise.message(message, cause)
  raise.last, raise.cause = message, cause
  error(message, 0)
end

function raise.silently()
  error(raise.SILENT)
end

return raise
