-- Written on Windows, for an engine that looked names up in any letter case.
dofile("Scripts\\Rules.lua")

function OnStart()
  hero = Spawn("knight", 30, 8)
  enemy = Spawn("troll", 20, 5)
end

-- Returns 1 when the mission is won.
function OnTurn()
  strike(hero, enemy)
  if enemy.alive then strike(enemy, hero) end
  return not enemy.alive
end

function OnSave()
  writeto("Profile\\mission.sav")
  write("health = ", hero.health)
  writeto()
end
