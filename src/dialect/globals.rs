//! The globals that each release starts with, in the order that it defines them. The order
//! shows in traversals of the globals, and decides which of a function's names a message uses.

pub(super) const LUA_4_0: &str = "\
    _ALERT _ERRORMESSAGE call collectgarbage copytagmethods dofile dostring error foreach \
    foreachi gcinfo getglobal gettagmethod globals newtag next print rawget rawset rawgettable \
    rawsettable setglobal settag settagmethod tag tonumber tostring type assert getn sort \
    tinsert tremove _VERSION foreachvar nextvar rawgetglobal rawsetglobal \
    clock date debug execute exit getenv remove rename setlocale tmpname appendto closefile \
    flush openfile read readfrom seek write writeto _INPUT _OUTPUT _STDIN _STDOUT _STDERR \
    strlen strsub strlower strupper strchar strrep ascii strbyte format strfind gsub \
    abs sin cos tan asin acos atan atan2 ceil floor mod frexp ldexp sqrt min max log log10 exp \
    deg rad random randomseed PI \
    getlocal getinfo setcallhook setlinehook setlocal";
