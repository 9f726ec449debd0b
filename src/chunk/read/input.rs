//! A cursor over a file. Whatever it reads is borrowed, so a length in the file allocates nothing.

use crate::chunk::error::{Problem, Result};

/// A header holds this number, to show how the machine stores one.
const TEST_NUMBER: f64 = std::f64::consts::PI * 1e8;

pub(super) struct Input<'a> {
    file_length: usize,
    rest: &'a [u8],
}

#[derive(Clone, Copy)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

/// How a machine stores a `float` or a `double`.
#[derive(Clone, Copy)]
pub(super) struct NumberFormat {
    pub(super) size: usize,
    order: ByteOrder,
}

impl<'a> Input<'a> {
    pub(super) fn new(file: &'a [u8], rest: &'a [u8]) -> Input<'a> {
        Input { file_length: file.len(), rest }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub(super) fn damaged<T>(&self, reason: &'static str) -> Result<T> {
        Err(Problem::Damaged { offset: self.offset(), reason })
    }

    fn offset(&self) -> usize {
        self.file_length - self.rest.len()
    }

    pub(super) fn accept(&mut self, bytes: &[u8]) -> bool {
        self.rest.strip_prefix(bytes).map(|rest| self.rest = rest).is_some()
    }

    pub(super) fn bytes(&mut self, length: usize) -> Result<&'a [u8]> {
        match self.rest.split_off(..length) {
            Some(bytes) => Ok(bytes),
            None => Err(Problem::CutShort {
                offset: self.offset(),
                wanted: length,
                left: self.rest.len(),
            }),
        }
    }

    pub(super) fn byte(&mut self) -> Result<u8> {
        Ok(self.bytes(1)?[0])
    }

    /// A count, a length or a line.
    pub(super) fn count(&mut self, size: usize, order: ByteOrder) -> Result<usize> {
        match i32::try_from(order.unsigned(self.bytes(size)?)) {
            Ok(count) => Ok(count as usize),
            Err(_) => self.damaged("a count is out of range"),
        }
    }

    /// `length` includes a final zero byte, and is 0 for no string at all.
    pub(super) fn string(&mut self, length: usize) -> Result<Option<&'a [u8]>> {
        Ok(self.bytes(length)?.split_last().map(|(_, text)| text))
    }

    /// Reads the test number of a header.
    pub(super) fn number_format(&mut self, size: usize) -> Result<NumberFormat> {
        let bytes = self.bytes(size)?;
        let formats = [ByteOrder::Little, ByteOrder::Big].map(|order| NumberFormat { size, order });
        // A `float` of this size is a multiple of 32.
        let fits = |format: &NumberFormat| (format.decode(bytes) - TEST_NUMBER).abs() < 32.0;
        let format = formats.into_iter().filter(|_| matches!(size, 4 | 8)).find(fits);
        format.ok_or(Problem::Modified("its numbers are neither floats nor doubles"))
    }
}

impl ByteOrder {
    /// Of at most 8 bytes.
    pub(super) fn unsigned(self, bytes: &[u8]) -> u64 {
        let append = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
        match self {
            ByteOrder::Little => bytes.iter().rev().fold(0, append),
            ByteOrder::Big => bytes.iter().fold(0, append),
        }
    }

    pub(super) fn signed(self, bytes: &[u8]) -> i64 {
        let spare_bits = 64 - 8 * bytes.len();
        (self.unsigned(bytes) << spare_bits).cast_signed() >> spare_bits
    }
}

impl NumberFormat {
    pub(super) fn is_single_precision(self) -> bool {
        self.size == 4
    }

    pub(super) fn decode(self, bytes: &[u8]) -> f64 {
        let bits = self.order.unsigned(bytes);
        if self.is_single_precision() {
            f32::from_bits(bits as u32).into()
        } else {
            f64::from_bits(bits)
        }
    }
}
