-- log-report.lua: summarise a web server log in Common Log Format.
-- usage: log-report.lua access.log

ENTRY = '^(%S+) %S+ %S+ %[[^:]+:(%d%d)[^%]]*%] "%u+ (%S+)[^"]*" (%d%d%d) (%S+)$'

pages, hosts, statuses, hours = {}, {}, {}, {}
requests, bytes, skipped = 0, 0, 0

function bump (counts, key)
  counts[key] = (counts[key] or 0) + 1
end

function tally (line)
  local found, _, host, hour, url, status, size = strfind(line, ENTRY)
  if not found then
    skipped = skipped + 1
    return
  end
  requests = requests + 1
  bytes = bytes + (tonumber(size) or 0)   -- a 304 has "-" for its size
  url = gsub(url, "%?.*", "")
  bump(pages, url)
  bump(hosts, host)
  bump(statuses, status)
  bump(hours, tonumber(hour))
end

-- Lets sort(1) do the ranking: busiest first, ties by name.
function ranking (title, counts)
  write("\n", title, "\n")
  flush(_OUTPUT)   -- or the title could come out after sort's lines
  assert(writeto("|LC_ALL=C sort -k1,1nr -k2"))
  for key, count in counts do
    write(format("%6d  %s\n", count, key))
  end
  writeto()
end

function histogram (title, counts)
  write("\n", title, "\n")
  for hour = 0, 23 do
    if counts[hour] then
      write(format("  %02d:00 %s\n", hour, strrep("#", counts[hour])))
    end
  end
end

if not arg[1] then
  write(_STDERR, "usage: log-report.lua LOGFILE\n")
  exit(2)
end

local log, why = readfrom(arg[1])
if not log then
  write(_STDERR, "log-report: ", arg[1], ": ", why, "\n")
  exit(1)
end
local line = read()
while line do
  tally(line)
  line = read()
end
readfrom()

write(format("%d requests, %.1f KB sent, %d malformed\n", requests, bytes/1024, skipped))
ranking("Pages", pages)
ranking("Hosts", hosts)
ranking("Status codes", statuses)
histogram("Requests by hour", hours)
