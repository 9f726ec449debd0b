//! Where a release defines its globals in another order than the table's. The order shows in
//! traversals of the globals, and decides which of a function's names a message uses.

use crate::dialect::Release;

/// The names that `release` defines first, with spaces between them. Any other row follows them.
pub(super) fn defined_first(release: Release) -> &'static str {
    match release {
        Release::V2_5 => {
            "assert call dofile dostring error getglobal next nextvar print setfallback \
             setglobal tonumber tostring type _VERSION_ readfrom writeto appendto read write \
             execute remove rename tmpname getenv date exit"
        }
        Release::V3_0 => {
            "assert call collectgarbage dofile dostring error getglobal newtag next nextvar \
             print rawgetglobal rawgettable rawsetglobal rawsettable seterrormethod setfallback \
             setglobal settagmethod gettagmethod settag tonumber tostring tag type _VERSION \
             _INPUT _OUTPUT _STDIN _STDOUT _STDERR readfrom writeto appendto read write execute \
             remove rename tmpname getenv date exit"
        }
        Release::V3_1 => {
            "assert call collectgarbage dofile copytagmethods dostring error foreach foreachvar \
             getglobal newtag next nextvar print rawgetglobal rawgettable rawsetglobal \
             rawsettable seterrormethod setglobal settagmethod gettagmethod settag tonumber \
             tostring tag type _VERSION setlocale execute remove rename tmpname getenv date \
             clock exit debug print_stack readfrom writeto"
        }
        Release::V3_2 => {
            "_ALERT _ERRORMESSAGE call collectgarbage copytagmethods dofile dostring error \
             getglobal gettagmethod newtag next nextvar print rawgetglobal rawgettable \
             rawsetglobal rawsettable seterrormethod setglobal settag settagmethod tag tonumber \
             tostring type assert foreach foreachi foreachvar getn sort tinsert tremove \
             _VERSION _PROMPT"
        }
        Release::V4_0 => "",
    }
}
