//! The machine's bytes. As in quadc, an access need not be aligned.

use super::decode::{Extension, Width};
use anyhow::{Error, Result, anyhow};

/// Below this, an address is a null pointer with an offset.
const FIRST_ADDRESS: usize = 0x1000;

pub struct Memory {
    bytes: Vec<u8>,
}

impl Memory {
    pub fn zeroed(size: u32) -> Self {
        Self { bytes: vec![0; size as usize] }
    }

    pub fn size(&self) -> u32 {
        self.bytes.len() as u32
    }

    pub fn read(&self, address: u32, length: usize) -> Result<&[u8]> {
        let start = address as usize;
        match self.bytes.get(start..start + length) {
            Some(bytes) if start >= FIRST_ADDRESS => Ok(bytes),
            _ => Err(bad_address(address)),
        }
    }

    pub fn write(&mut self, address: u32, bytes: &[u8]) -> Result<()> {
        let start = address as usize;
        match self.bytes.get_mut(start..start + bytes.len()) {
            Some(place) if start >= FIRST_ADDRESS => {
                place.copy_from_slice(bytes);
                Ok(())
            }
            _ => Err(bad_address(address)),
        }
    }

    pub fn load(&self, address: u32, width: Width, extension: Extension) -> Result<u32> {
        Ok(match (width, extension) {
            (Width::Byte, Extension::Zero) => u8::from_le_bytes(self.array(address)?).into(),
            (Width::Byte, Extension::Sign) => i8::from_le_bytes(self.array(address)?) as u32,
            (Width::Half, Extension::Zero) => u16::from_le_bytes(self.array(address)?).into(),
            (Width::Half, Extension::Sign) => i16::from_le_bytes(self.array(address)?) as u32,
            (Width::Word, _) => u32::from_le_bytes(self.array(address)?),
        })
    }

    pub fn store(&mut self, address: u32, width: Width, value: u32) -> Result<()> {
        match width {
            Width::Byte => self.write(address, &(value as u8).to_le_bytes()),
            Width::Half => self.write(address, &(value as u16).to_le_bytes()),
            Width::Word => self.write(address, &value.to_le_bytes()),
        }
    }

    /// The bytes before the first zero, but no more than `most`.
    pub fn string(&self, address: u32, most: usize) -> Result<&[u8]> {
        let mut length = 0;
        while length < most && self.read(address, length + 1)?[length] != 0 {
            length += 1;
        }
        self.read(address, length)
    }

    fn array<const LENGTH: usize>(&self, address: u32) -> Result<[u8; LENGTH]> {
        Ok(self.read(address, LENGTH)?.try_into()?)
    }
}

#[cold]
fn bad_address(address: u32) -> Error {
    anyhow!("it accesses address {address:#x}, which is outside its memory")
}
