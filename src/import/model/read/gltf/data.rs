//! glTF's binary side: the chunks of a GLB file, buffers, and the numbers in them.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use super::schema::{Accessor, Document};
use crate::import::model::read::Source;
use crate::import::model::read::fault::Fault;
use crate::import::model::read::format::without_mark;
use crate::import::model::read::limit::Limit;

/// The JSON of a file, and the buffer that a GLB file has after it.
pub fn chunks(bytes: &[u8]) -> Result<(&[u8], &[u8]), Fault> {
    fn chunk(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
        let length = u32::from_le_bytes(*bytes.first_chunk()?);
        bytes.get(8..)?.split_at_checked(length as usize)
    }

    match bytes {
        [b'g', b'l', b'T', b'F', 1, ..] => Err(too_old()),
        [b'g', b'l', b'T', b'F', ..] => {
            let (json, rest) = bytes.get(12..).and_then(chunk).ok_or_else(Fault::cut_short)?;
            let buffer =
                if rest.is_empty() { rest } else { chunk(rest).ok_or_else(Fault::cut_short)?.0 };
            Ok((json, buffer))
        }
        _ => Ok((without_mark(bytes), &[])),
    }
}

pub fn too_old() -> Fault {
    Fault::Unsupported("is in version 1 of glTF".into(), "export it again as glTF 2.0")
}

pub struct Data<'a> {
    document: &'a Document,
    buffers: Vec<Cow<'a, [u8]>>,
}

impl<'a> Data<'a> {
    pub fn load(document: &'a Document, own: &'a [u8], source: &Source) -> Result<Self, Fault> {
        Limit::Instances.check(document.buffers.len())?;

        let mut total = 0;
        let mut buffers = Vec::new();
        for buffer in &document.buffers {
            let bytes: Cow<[u8]> = match &buffer.uri {
                Some(uri) => fetched(uri, source)?.into(),
                None => own.into(),
            };
            total += bytes.len();
            Limit::Bytes.check(total)?;
            buffers.push(bytes);
        }
        Ok(Self { document, buffers })
    }

    /// An accessor whose elements each have `WIDTH` numbers.
    pub fn table<const WIDTH: usize>(&self, accessor: usize) -> Result<Table<'_, WIDTH>, Fault> {
        let accessor = self.document.accessors.get(accessor).ok_or_else(super::dangling)?;
        let (Some(view), None) = (accessor.buffer_view, accessor.sparse) else {
            let remedy = "export it again with compression and sparse accessors turned off";
            return Err(Fault::Unsupported("keeps its triangles in a packed form".into(), remedy));
        };
        let view = self.document.buffer_views.get(view).ok_or_else(super::dangling)?;
        let buffer = self.buffers.get(view.buffer).ok_or_else(super::dangling)?;

        let size = match accessor.component_type {
            5120 | 5121 => 1,
            5122 | 5123 => 2,
            5125 | 5126 => 4,
            _ => return Err(Fault::damaged("it has numbers of an unknown type")),
        };
        let stride = view.byte_stride.unwrap_or(0).max(size * WIDTH);
        let needed = accessor
            .count
            .checked_sub(1)
            .map_or(0, |last| last.saturating_mul(stride).saturating_add(size * WIDTH));

        let viewed = buffer.get(view.byte_offset..).and_then(|rest| rest.get(..view.byte_length));
        let bytes = viewed.and_then(|viewed| viewed.get(accessor.byte_offset..)?.get(..needed));
        Ok(Table {
            accessor,
            bytes: bytes.ok_or_else(|| Fault::damaged("its data is cut short"))?,
            size,
            stride,
        })
    }
}

fn fetched(uri: &str, source: &Source) -> Result<Vec<u8>, Fault> {
    let Some(data) = uri.strip_prefix("data:") else {
        let unescaped = unescaped(uri);
        return source.side_file(&unescaped).ok_or_else(|| Fault::missing_file(&unescaped));
    };
    let encoded = data.split_once(";base64,").map(|(_, encoded)| encoded.trim_end_matches('='));
    let bytes = encoded.and_then(|encoded| STANDARD_NO_PAD.decode(encoded).ok());
    bytes.ok_or_else(|| Fault::damaged("its data is not in base64"))
}

/// With `%20` and its like as the characters that they stand for.
fn unescaped(uri: &str) -> String {
    let mut pieces = uri.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

pub struct Table<'a, const WIDTH: usize> {
    accessor: &'a Accessor,
    bytes: &'a [u8],
    size: usize,
    stride: usize,
}

impl<const WIDTH: usize> Table<'_, WIDTH> {
    pub fn count(&self) -> usize {
        self.accessor.count
    }

    pub fn row(&self, index: usize) -> Result<[f64; WIDTH], Fault> {
        if index >= self.count() {
            return Err(super::dangling());
        }
        Ok(std::array::from_fn(|column| {
            self.number(&self.bytes[index * self.stride + column * self.size..])
        }))
    }

    fn number(&self, at: &[u8]) -> f64 {
        let (number, most) = match self.accessor.component_type {
            5120 => (f64::from(at[0].cast_signed()), 127.0),
            5121 => (f64::from(at[0]), 255.0),
            5122 => (f64::from(i16::from_le_bytes([at[0], at[1]])), 32767.0),
            5123 => (f64::from(u16::from_le_bytes([at[0], at[1]])), 65535.0),
            5125 => return f64::from(u32::from_le_bytes([at[0], at[1], at[2], at[3]])),
            _ => return f64::from(f32::from_le_bytes([at[0], at[1], at[2], at[3]])),
        };
        if self.accessor.normalized { (number / most).max(-1.0) } else { number }
    }
}
