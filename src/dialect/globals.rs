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

pub(super) const LUA_3_2: &str = "\
    _ALERT _ERRORMESSAGE call collectgarbage copytagmethods dofile dostring error getglobal \
    gettagmethod newtag next nextvar print rawgetglobal rawgettable rawsetglobal rawsettable \
    seterrormethod setglobal settag settagmethod tag tonumber tostring type assert foreach \
    foreachi foreachvar getn sort tinsert tremove _VERSION _PROMPT \
    clock date debug execute exit getenv remove rename setlocale tmpname appendto closefile \
    flush openfile read readfrom seek write writeto _INPUT _OUTPUT _STDIN _STDOUT _STDERR \
    strlen strsub strlower strupper strchar strrep ascii strbyte format strfind gsub \
    abs sin cos tan asin acos atan atan2 ceil floor mod frexp ldexp sqrt min max log log10 exp \
    deg rad random randomseed PI \
    funcinfo getlocal getstack setcallhook setlinehook setlocal";

pub(super) const LUA_3_1: &str = "\
    assert call collectgarbage dofile copytagmethods dostring error foreach foreachvar \
    getglobal newtag next nextvar print rawgetglobal rawgettable rawsetglobal rawsettable \
    seterrormethod setglobal settagmethod gettagmethod settag tonumber tostring tag type _VERSION \
    setlocale execute remove rename tmpname getenv date clock exit debug print_stack \
    readfrom writeto appendto read write _INPUT _OUTPUT _STDIN _STDOUT _STDERR \
    strlen strsub strlower strupper strchar strrep ascii strbyte format strfind gsub \
    abs sin cos tan asin acos atan atan2 ceil floor mod frexp ldexp sqrt min max log log10 exp \
    deg rad random randomseed _TRIGMODE PI _PROMPT";

pub(super) const LUA_3_0: &str = "\
    assert call collectgarbage dofile dostring error getglobal newtag next nextvar print \
    rawgetglobal rawgettable rawsetglobal rawsettable seterrormethod setfallback setglobal \
    settagmethod gettagmethod settag tonumber tostring tag type _VERSION \
    _INPUT _OUTPUT _STDIN _STDOUT _STDERR readfrom writeto appendto read write \
    execute remove rename tmpname getenv date exit debug print_stack \
    strlen strsub strset strlower strupper strrep ascii format strfind gsub \
    abs sin cos tan asin acos atan atan2 ceil floor mod sqrt min max log log10 exp \
    deg rad random randomseed";

pub(super) const LUA_2_5: &str = "\
    assert call dofile dostring error getglobal next nextvar print setfallback setglobal \
    tonumber tostring type _VERSION_ readfrom writeto appendto read write \
    execute remove rename tmpname getenv date exit debug print_stack \
    strtok strlen strsub strset strlower strupper strrep ascii format strfind gsub \
    abs sin cos tan asin acos atan atan2 ceil floor mod sqrt min max log log10 exp \
    deg rad random randomseed";
