-- quest.lua: play a quest through, to check the balance of its monsters.
-- usage: quest.lua mine.dat

-- Inheritance: a field that an object lacks comes from its parent.
Object = newtag()
settagmethod(Object, "index", function (object, field)
  local parent = rawget(object, "parent")
  return parent and parent[field]
end)

function derive (parent, object)
  object.parent = parent
  return settag(object, Object)
end

-- Purses add with + and join to text with ..
Purse = newtag()
function Coins (copper) return settag({copper = copper}, Purse) end
settagmethod(Purse, "add", function (a, b) return Coins(a.copper + b.copper) end)
settagmethod(Purse, "concat", function (text, purse)
  return format("%s%d silver %d copper", text, purse.copper/100, mod(purse.copper, 100))
end)

Creature = derive(nil, {health = 10, attack = 2, armour = 0, loot = Coins(0)})

-- Assigning self.health shadows the inherited value, so the kind is unharmed.
function Creature:strike (target)
  target.health = target.health - max(1, self.attack - target.armour)
  if target.health > 0 and target.on_hurt then target:on_hurt() end
end

function Creature:say (text)
  write("  The ", self.name, " ", text, ".\n")
end

-- The vocabulary of the data file.
kinds = {}

function Monster (kind)
  kinds[kind.name] = derive(kind.like and kinds[kind.like] or Creature, kind)
end

function Quest (description)
  quest = description
end

function fight (hero, monster)
  local rounds = 0
  repeat
    rounds = rounds + 1
    hero:strike(monster)
    if monster.health > 0 then monster:strike(hero) end
  until monster.health <= 0 or hero.health <= 0
  return hero.health > 0, rounds
end

if not dofile(arg[1] or "mine.dat") then exit(1) end

hero = derive(Creature, quest.hero)
print(strupper(quest.title))
foreachi(quest.rooms, function (number, room)
  write(number, ". ", room.name, "\n")
  for i = 1, getn(room) do
    local monster = derive(kinds[room[i]], {})
    local won, rounds = fight(hero, monster)
    if not won then
      monster:say("wins")
      return "defeat"   -- any value ends foreachi
    end
    monster:say(format("falls in round %d; health is %d", rounds, hero.health))
    hero.loot = hero.loot + monster.loot
  end
end)
print("Loot: " .. hero.loot)
