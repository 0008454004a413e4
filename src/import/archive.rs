//! Zip archives and the XML in them, read within a limit on unpacked bytes.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::Read;

use flate2::bufread::DeflateDecoder;
use indexmap::IndexMap;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

const MAX_FILES: usize = 200_000;
const MAX_XML_NODES: u32 = 4_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// With what is wrong, as a fragment.
    Damaged(String),
    /// It has a password, or is packed in some other way than with deflate.
    Locked,
    TooLarge,
}

impl From<rawzip::Error> for Fault {
    fn from(_: rawzip::Error) -> Self {
        Self::Damaged("it is not a whole zip archive".into())
    }
}

struct Entry {
    name: String,
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    is_encrypted: bool,
}

pub struct Archive<'a> {
    zip: ZipSliceArchive<Cow<'a, [u8]>>,
    entries: IndexMap<String, Entry>,
    unpacked: Cell<usize>,
    most_unpacked: usize,
}

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

impl<'a> Archive<'a> {
    /// Only the files that are read count against `most_unpacked`.
    pub fn open(bytes: &'a [u8], most_unpacked: usize) -> Result<Self, Fault> {
        Self::holding(bytes.into(), most_unpacked)
    }

    /// As `open`, for bytes that it may have to keep.
    pub fn holding(bytes: Cow<'a, [u8]>, most_unpacked: usize) -> Result<Self, Fault> {
        let zip = ZipArchive::from_slice(bytes)?;

        let mut entries = IndexMap::new();
        for (count, record) in zip.entries().enumerate() {
            if count == MAX_FILES {
                return Err(Fault::TooLarge);
            }
            let record = record?;
            let name = String::from_utf8_lossy(record.file_path().as_ref()).into_owned();
            let (place, method) = (record.wayfinder(), record.compression_method());
            let is_encrypted = record.flags().is_encrypted();
            entries.insert(key(&name), Entry { name, place, method, is_encrypted });
        }

        Ok(Self { zip, entries, unpacked: Cell::new(0), most_unpacked })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.values().map(|entry| entry.name.as_str())
    }

    /// How many bytes have been unpacked so far.
    pub fn unpacked(&self) -> usize {
        self.unpacked.get()
    }

    /// The file of that name, in any case, if there is one.
    pub fn read(&self, name: &str) -> Result<Option<Vec<u8>>, Fault> {
        let Some(entry) = self.entries.get(&key(name)) else { return Ok(None) };
        if entry.is_encrypted {
            return Err(Fault::Locked);
        }

        let size = entry.place.uncompressed_size_hint();
        let work = size.max(entry.place.compressed_size_hint());
        if work > (self.most_unpacked - self.unpacked()) as u64 {
            return Err(Fault::TooLarge);
        }
        self.unpacked.set(self.unpacked() + work as usize);

        let packed = self.zip.get_entry(entry.place)?;
        let unpacker: Box<dyn Read> = match entry.method {
            CompressionMethod::STORE => Box::new(packed.data()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(packed.data())),
            _ => return Err(Fault::Locked),
        };

        // The stated size may be false, so no more than that is unpacked.
        let mut bytes = Vec::with_capacity(size as usize);
        match packed.verifying_reader(unpacker.take(size + 1)).read_to_end(&mut bytes) {
            Ok(_) if bytes.len() as u64 == size => Ok(Some(bytes)),
            _ => Err(Fault::Damaged("a file in it cannot be unpacked".into())),
        }
    }
}

fn key(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').to_lowercase()
}

/// Parses XML in UTF-8. A DTD is refused, since its entities could expand without bound.
pub fn xml(bytes: &[u8]) -> Result<roxmltree::Document<'_>, Fault> {
    let text = str::from_utf8(bytes).map_err(|_| Fault::Damaged("its XML is not UTF-8".into()))?;
    let options = roxmltree::ParsingOptions { nodes_limit: MAX_XML_NODES, ..Default::default() };

    let parsed =
        roxmltree::Document::parse_with_options(text.trim_start_matches('\u{feff}'), options);
    parsed.map_err(|error| match error {
        roxmltree::Error::NodesLimitReached => Fault::TooLarge,
        _ => Fault::Damaged(format!("its XML breaks off at line {}", error.pos().row)),
    })
}
