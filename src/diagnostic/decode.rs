//! From a file's bytes to its text, however it was saved.

use std::path::Path;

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
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let text = text.filter(|text| !text.contains('\0')).ok_or_else(|| {
        Diagnostic::error(&codes::NOT_TEXT, format!("`{}` is not a text file", path.display()))
            .help("save it as plain text, in UTF-8")
    })?;
    // Old DOS programs end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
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

/// Text has zero bytes only in UTF-16, where they are the high halves of ASCII characters.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let zeros = |from| bytes.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    if bytes.contains(&0) {
        if zeros(0) > zeros(1) { UTF_16BE } else { UTF_16LE }
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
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
    }
}
