//! Reads text for `scanf` and `strtod`. It looks one byte ahead and never goes back, so the work is
//! in proportion to what is read, however much follows.

use super::failure::Failure;
use super::streams::Streams;
use crate::instruction::Narrow;
use crate::memory::Memory;

enum Source<'s, 'w> {
    Stream(&'s mut Streams<'w>, u32),
    /// The address of a string's first byte.
    Text(u32),
}

pub(super) struct Input<'s, 'w> {
    source: Source<'s, 'w>,
    /// How many bytes have been read.
    pub consumed: u32,
}

impl<'s, 'w> Input<'s, 'w> {
    pub fn of_stream(streams: &'s mut Streams<'w>, handle: u32) -> Self {
        Self { source: Source::Stream(streams, handle), consumed: 0 }
    }

    pub fn of_text(start: u32) -> Self {
        Self { source: Source::Text(start), consumed: 0 }
    }

    /// The rest of the input, as a field of any width.
    pub fn field<'f>(&'f mut self, memory: &'f mut Memory) -> Field<'f, 's, 'w> {
        Field { input: self, memory, room: u32::MAX }
    }
}

/// The input of one conversion.
pub(super) struct Field<'f, 's, 'w> {
    input: &'f mut Input<'s, 'w>,
    memory: &'f mut Memory,
    /// How many more bytes its width allows.
    pub room: u32,
}

/// As `isspace`.
pub(super) fn is_space(byte: u8) -> bool {
    byte == b' ' || (b'\t'..=b'\r').contains(&byte)
}

impl Field<'_, '_, '_> {
    /// How many bytes of the whole input have been read.
    pub fn consumed(&self) -> u32 {
        self.input.consumed
    }

    /// The next byte, which stays unread. `None` at the end of the input or of the width.
    pub fn peek(&mut self) -> Result<Option<u8>, Failure> {
        if self.room == 0 {
            return Ok(None);
        }
        match &mut self.input.source {
            Source::Stream(streams, handle) => streams.peek(*handle),
            Source::Text(start) => {
                let address = start.wrapping_add(self.input.consumed);
                let byte = self.memory.read_narrow(Narrow::Byte, address)? as u8;
                Ok((byte != 0).then_some(byte))
            }
        }
    }

    pub fn take_if(&mut self, is_wanted: impl Fn(u8) -> bool) -> Result<Option<u8>, Failure> {
        let Some(byte) = self.peek()?.filter(|&byte| is_wanted(byte)) else { return Ok(None) };
        if let Source::Stream(streams, handle) = &mut self.input.source {
            streams.advance(*handle);
        }
        self.input.consumed = self.input.consumed.wrapping_add(1);
        self.room -= 1;
        Ok(Some(byte))
    }

    pub fn take_while(&mut self, is_wanted: impl Fn(u8) -> bool) -> Result<Vec<u8>, Failure> {
        let mut taken = Vec::new();
        while let Some(byte) = self.take_if(&is_wanted)? {
            taken.push(byte);
        }
        Ok(taken)
    }

    pub fn skip_spaces(&mut self) -> Result<(), Failure> {
        while self.take_if(is_space)?.is_some() {}
        Ok(())
    }

    /// Takes as much of the word as comes next, in either case. Says whether that is all of it.
    pub fn take_word(&mut self, word: &[u8]) -> Result<bool, Failure> {
        for letter in word {
            if self.take_if(|byte| byte.eq_ignore_ascii_case(letter))?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Says whether it is a minus.
    pub fn take_sign(&mut self) -> Result<bool, Failure> {
        Ok(self.take_if(|byte| b"+-".contains(&byte))? == Some(b'-'))
    }

    pub fn take_digits(&mut self, radix: u32) -> Result<String, Failure> {
        let digits = self.take_while(|byte| char::from(byte).is_digit(radix))?;
        Ok(digits.into_iter().map(char::from).collect())
    }
}
