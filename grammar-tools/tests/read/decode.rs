use grammar_tools::read::{DecodeError, Encoding, decode, decode_verbatim};

const TEXT: &str = "S → a S | 𝜀\nT → b\n";

#[test]
fn every_unicode_encoding_gives_the_same_text() {
    for text in [TEXT.to_string(), format!("\u{feff}{TEXT}"), TEXT.replace('\n', "\r\n")] {
        let forms: [Vec<u8>; 5] = [
            text.clone().into(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        ];
        for bytes in forms {
            assert_eq!(decode(&bytes).unwrap().text, TEXT);
        }
    }
}

#[test]
fn other_bytes_are_read_as_windows_latin_1() {
    let decoded = decode(b"\x93\xe9\x94 \xc3\xa9\r\x1a").unwrap();
    assert_eq!((decoded.text.as_str(), decoded.encoding), ("“é” é\n", Encoding::Latin1));
}

#[test]
fn input_for_a_lexer_keeps_its_line_ends() {
    assert_eq!(decode_verbatim(b"\xef\xbb\xbfa\r\n").unwrap().text, "a\r\n");
}

#[test]
fn what_is_not_text_is_refused() {
    assert_eq!(decode(b"\xff\xfea\0b"), Err(DecodeError::Damaged(4)));
    assert_eq!(decode(b"\xff\xfe\x00\xd8a\0"), Err(DecodeError::Damaged(2)));
    assert_eq!(decode(b"\x7fELF\n\x02\0\x01\x01"), Err(DecodeError::Binary(2)));
}
