-- Conversions, flags, positions and mistakes in format.
function _ERRORMESSAGE(message) print("  error: " .. message) end
function show(code) print(code) dostring("print('', " .. code .. ")") end
show('format("%5d|%-5d|%05d|%+d|% d|%.3d|%i", 1, 2, 3, 4, 5, 6, 7)')
show('format("%d %d %d %d", 2.9, -2.9, "12", 2^31 - 1)')
show('format("%x %X %#x %o %#o %u %x", 255, 255, 255, 8, 8, 3, 2^32 - 1)')
show('format("%x %u", -1, -1)') show('format("%d", 2^31)')
show('format("%e %E %.0e %f %.0f %#.0f %10.3f", 1.5, 1.5, 15, 1/3, 2.5, 1, -PI)')
show('format("%g %g %g %G %#g %.17g", 1e5, 1e6, 1e-5, 1e-10, 1, 0.1)')
show('format("%f %5g %05d", 1/0, -1/0, -42)') show('strlen(format("%99.99f", 1e308))')
show('format("%c%c%3c", 72, 105, 33), strlen(format("%c", 0))')
show('format("%5s|%-5s|%.2s|%5.1s|%s|%.s|", "a", "b", "cdef", "gh", 1/4, "i")')
show('strlen(format("%s", "a\\0b")), strlen(format("%s", strrep("a\\0", 60))), strlen(format("a\\0b"))')
show('format("%q", "a\\"b\\\\c\\nd\\0e\\tf"), format("%q", 12), format("%10q", "x")')
show('format("%2$s %1$s %s", "a", "b")') show('format("%2$5.1f", 0, 2)') show('format("%3$s", 1)')
show('format("100%%"), format(12), format("%s", "a", "extra")')
show('format("%")') show('format("%y", 1)') show('format("%ld", 1)') show('format("%*d", 2, 1)')
show('format("%100d", 1)') show('format("%.100f", 1)') show('format("%a", 1)') show('format("%5%")')
show('format("%d")') show('format("%d", "x")') show('format("%s", nil)') show('format("%s", {})')
