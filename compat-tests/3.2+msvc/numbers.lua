print(1e21, 1 / 0, 0.5 .. "", format("%.0f %g", 0.5, 1e-5))
print(random(), random(6), random(10, 20))
