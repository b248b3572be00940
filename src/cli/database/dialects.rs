//! The flags that it would be wrong to ignore in silence.

/// A flag that changes what a program means, in a way that quadc cannot follow.
struct Dialect {
    /// How its spellings start.
    on: &'static [&'static str],
    /// The words that take it back.
    off: &'static [&'static str],
    /// What quadc does instead.
    instead: &'static str,
}

const DIALECTS: [Dialect; 12] = [
    Dialect {
        on: &["-funsigned-char", "-fno-signed-char"],
        off: &["-fsigned-char", "-fno-unsigned-char"],
        instead: "`char` is signed",
    },
    Dialect {
        on: &["-funsigned-bitfields", "-fno-signed-bitfields"],
        off: &["-fsigned-bitfields", "-fno-unsigned-bitfields"],
        instead: "a bit-field of `int` is signed",
    },
    Dialect {
        on: &["-fshort-enums"],
        off: &["-fno-short-enums"],
        instead: "an `enum` has 4 bytes",
    },
    Dialect {
        on: &["-fshort-wchar"],
        off: &["-fno-short-wchar"],
        instead: "`wchar_t` has 4 bytes",
    },
    Dialect {
        on: &["-fpack-struct", "-malign-double", "-mms-bitfields"],
        off: &[],
        instead: "structures are laid out as by `gcc -m32`",
    },
    Dialect {
        on: &["-mbig-endian", "-fsso-struct=big"],
        off: &["-mlittle-endian"],
        instead: "the low byte comes first",
    },
    Dialect {
        on: &["-fsingle-precision-constant"],
        off: &["-fno-single-precision-constant"],
        instead: "a constant such as 0.1 is a `double`",
    },
    Dialect {
        on: &["-fms-extensions", "-fplan9-extensions"],
        off: &["-fno-ms-extensions", "-fno-plan9-extensions"],
        instead: "a member with a tag and no name declares nothing",
    },
    Dialect {
        on: &["-fexec-charset="],
        off: &["-fexec-charset=UTF-8", "-fexec-charset=utf-8"],
        instead: "strings are UTF-8",
    },
    Dialect {
        on: &["-trigraphs", "-traditional"],
        off: &[],
        instead: "the preprocessor is that of GNU C",
    },
    Dialect { on: &["-imacros", "--imacros"], off: &[], instead: "there is only -include" },
    Dialect {
        on: &["-I-", "-iwithprefix"],
        off: &[],
        instead: "headers are found by -I, -iquote, -isystem and -idirafter",
    },
];

/// One for each dialect that the command asks for. The last word on each holds.
pub fn warnings(words: &[String]) -> Vec<String> {
    let mut warnings = Vec::new();
    for Dialect { on, off, instead } in DIALECTS {
        let mut since_off = words.iter().rev().take_while(|word| !off.contains(&word.as_str()));
        if let Some(flag) = since_off.find(|word| on.iter().any(|start| word.starts_with(start))) {
            warnings.push(format!("ignoring `{flag}`: in quadc, {instead}"));
        }
    }
    warnings
}
