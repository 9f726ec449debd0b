-- Ties go up, exponents have three digits, and an infinity's name is rounded as if it were digits.
local infinity = 1 / 0
print(infinity, -infinity, "x" .. infinity)
local specs = {"%f", "%e", "%E", "%g", "%.0f", "%.1f", "%.2f", "%.3f", "%.10f", "%.0e", "%.2e", "%.1g", "%.3g",
  "%#g", "%010f", "%+f", "% g", "%-12g|", "%12.2f"}
for i = 1, getn(specs) do print(specs[i], format(specs[i], infinity), format(specs[i], -infinity)) end

print(format("%.0f %.0f %.0f %.0f %.1f %.2f %.2f %#.0f", 0.5, 1.5, 2.5, -6.5, 0.25, 0.125, 1.005, 4.5))
print(format("%.0e %.1g %.2g %.2g %.3e %g %#.2g", 2.5, 2.5, 10.5, 1050, 123450, 1000005, 20.5))
print(format("%.0e %.0e %.1g", 9.5, 5e22, 25e21), 0.5 + 2 ^ 50, 1e15 + 0.5)
print(format("%05s|%05c|%-05s|%05s", "a", 65, "b", "-1"))
print(format("%#.3g %#.0e %e %G", 999.9, 1, 0, 1e-10), 1e100, 1e16, 2 ^ -1074)
randomseed(-5)
print(random(), random(1000))
