-- Shared by all missions.
function strike(attacker, target)
  target.health = max(0, target.health - attacker.damage)
  Announce(attacker.name .. " hits " .. target.name .. ", leaving " .. target.health)
end
