//! Wide characters in formats. The locale is "C", so only ASCII's have a form in bytes.

use super::failure::{Errno, Failure};
use crate::instruction::Span;
use crate::memory::Memory;

pub(super) fn narrow(character: u32) -> Result<u8, Errno> {
    u8::try_from(character).ok().filter(u8::is_ascii).ok_or(Errno::NoSuchCharacter)
}

/// The wide string at `start`, as bytes. It reads no more than `most` characters.
pub(super) fn read_narrowed(
    memory: &mut Memory,
    start: u32,
    most: Option<usize>,
) -> Result<Vec<u8>, Failure> {
    let mut text = Vec::new();
    while most.is_none_or(|most| text.len() < most) {
        let address = start.wrapping_add(4 * text.len() as u32);
        match memory.read_span(Span::Word, address)? as u32 {
            0 => break,
            character => text.push(narrow(character)?),
        }
    }
    Ok(text)
}

/// The memory of the `wchar_t`s for this text.
pub(super) fn widen(text: &[u8]) -> Result<Vec<u8>, Errno> {
    if !text.is_ascii() {
        return Err(Errno::NoSuchCharacter);
    }
    Ok(text.iter().flat_map(|&byte| u32::from(byte).to_le_bytes()).collect())
}
