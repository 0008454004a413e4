//! From a file's bytes to its text, however it was saved.

use std::path::Path;
use std::str::Utf8Chunk;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Diagnostic, codes};

/// The most bytes that a file may have. A reader need take only one more to have it refused.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// [`decode_any`] for a file that is held to the limit on source.
pub fn decode(path: &Path, bytes: &[u8]) -> Result<String, Diagnostic> {
    if bytes.len() > MAX_SOURCE_BYTES {
        let message = format!("`{}` is larger than the limit of 16 MB", path.display());
        return Err(Diagnostic::error(&codes::LIMIT, message).help("split it into smaller jobs"));
    }
    decode_any(path, bytes)
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and failing those Windows-1252.
/// Every line of the text ends in `\n` alone.
pub fn decode_any(path: &Path, bytes: &[u8]) -> Result<String, Diagnostic> {
    let (encoding, mark) = encoding(bytes);
    let refusal = |what: &str| {
        Diagnostic::error(&codes::NOT_TEXT, format!("`{}` {what}", path.display()))
            .help("save it as plain text, in UTF-8")
    };

    let text = match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) => text,
        None if encoding == UTF_8 => patched(&bytes[mark..]).into(),
        None => return Err(refusal("is not a text file")),
    };

    if let Some((before, _)) = text.split_once('\0') {
        return Err(refusal(&match before.matches('\n').count() {
            0 => "is not a text file".into(),
            breaks => format!("is not a text file: line {} has a zero byte", breaks + 1),
        }));
    }

    // Old DOS programs end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    if !text.contains('\r') {
        return Ok(text.to_owned());
    }

    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// `text` saved as `original` was: with its encoding, byte-order mark and line ends.
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let (encoding, mark) = encoding(original);
    let is_crlf = encoding.decode_without_bom_handling(original).0.contains("\r\n");
    let text = text.replace('\n', if is_crlf { "\r\n" } else { "\n" });
    let mut bytes = original[..mark].to_vec();
    if encoding == UTF_16LE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
    } else if encoding == UTF_16BE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
    } else {
        bytes.extend_from_slice(&encoding.encode(&text).0);
    }
    bytes
}

/// The encoding, and the length of its byte-order mark.
fn encoding(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0))
}

/// UTF-16 has many zero bytes, which are the high halves of ASCII characters.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let zeros = |from| bytes.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    let sound = |chunk: Utf8Chunk| chunk.valid().chars().filter(|one| !one.is_ascii()).count();
    let stray = || bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum::<usize>();

    if bytes.contains(&0) && zeros(0) + zeros(1) > bytes.len() / 16 {
        if zeros(0) > zeros(1) { UTF_16BE } else { UTF_16LE }
    } else if str::from_utf8(bytes).is_ok()
        || bytes.utf8_chunks().map(sound).sum::<usize>() >= stray()
    {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// UTF-8 that an older editor has added to, in Windows-1252.
fn patched(bytes: &[u8]) -> String {
    let chunks = bytes.utf8_chunks().flat_map(|chunk| {
        [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
    });
    chunks.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_common_way_to_save_gives_the_same_text() {
        let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(bytes).collect()
        };

        let forms = [
            "é = 1½”\n".into(),
            "\u{feff}é = 1½”\r\n".into(),
            b"\xe9 = 1\xbd\x94\r".to_vec(),
            b"\xe9 = 1\xc2\xbd\xe2\x80\x9d\n".to_vec(),
            wide("\u{feff}é = 1½”\r\n", u16::to_le_bytes),
            wide("\u{feff}é = 1½”\n", u16::to_be_bytes),
            wide("é = 1½”\n", u16::to_le_bytes),
            wide("é = 1½”\n", u16::to_be_bytes),
        ];

        for bytes in forms {
            assert_eq!(decode(Path::new("a"), &bytes).unwrap(), "é = 1½”\n");
        }
    }

    #[test]
    fn a_binary_file_is_refused() {
        let refusal = decode(Path::new("a.xlsx"), b"PK\x03\x04\x14\0\0\0\0\0").unwrap_err();
        assert_eq!(refusal.message, "`a.xlsx` is not a text file");
        let refusal = decode(Path::new("a"), b"Part,Length\nTop rail\0,700mm\n").unwrap_err();
        assert_eq!(refusal.message, "`a` is not a text file: line 2 has a zero byte");
    }
}
