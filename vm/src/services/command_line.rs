//! What the machine lays out for a C program: the array `argv`, then its strings, then `errno`.

use crate::memory::Memory;
use crate::trap::Trap;

/// `argv[0]`. It is fixed, so that a program runs alike from any path.
const PROGRAM_NAME: &str = "a.out";

#[derive(Clone, Copy)]
pub(crate) struct CommandLine {
    pub argc: u32,
    pub argv: u32,
    /// The byte address of the word in which a routine that fails leaves its reason.
    pub errno: u32,
}

fn with_name(words: &[String]) -> impl Iterator<Item = &str> {
    std::iter::once(PROGRAM_NAME).chain(words.iter().map(String::as_str))
}

impl CommandLine {
    pub fn size_in_words(words: &[String]) -> u32 {
        // Each has a pointer and a final null, and a null pointer ends the array.
        let bytes = with_name(words).map(|word| 4 + word.len() + 1).sum::<usize>() + 4;
        let with_errno = bytes.div_ceil(4) + 1;
        // Memory ends with a spare word, so that a word can be loaded from any byte of an object.
        u32::try_from(with_errno + 1).unwrap_or(u32::MAX)
    }

    /// Writes it into zeroed memory, from the byte address `argv` on.
    pub fn place(words: &[String], argv: u32, memory: &mut Memory) -> Result<Self, Trap> {
        let argc = words.len() as u32 + 1;
        let mut text = argv + 4 * (argc + 1);
        for (index, word) in (0..).zip(with_name(words)) {
            memory.write_bytes(argv + 4 * index, &text.to_le_bytes())?;
            memory.write_bytes(text, word.as_bytes())?;
            text += word.len() as u32 + 1;
        }
        Ok(Self { argc, argv, errno: text.next_multiple_of(4) })
    }
}
