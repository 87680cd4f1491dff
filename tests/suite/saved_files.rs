//! Files as people save and type them give the same output as a clean one.

use std::io::{Read, Write};

use liblzma::stream::{LzmaOptions, Stream};

use crate::support::command;

const CLEAN: &str = "\
; a remark
(domain d (1 (3 5)))
(int é d)
(int y 1 4) ; another
(bool p)
(relation r 2 (supports (1 2) (3 4)
  (5 1)))
(predicate (near a b) (<= (abs (- a b)) 1))
(or p (r é y) false)
(imp p (and true (near é y) (alldifferent é y)))
(cumulative ((é 1 nil 1) (y 1 nil 1)) 1)
(weightedsum ((2 é) (1 y)) ge 4)
(objective minimize y)
";

const XML: &str = r#"<instance format="XCSP3" type="CSP">
  <!-- REMARK -->
  <variables> <var id="x" note="REMARK"> 1..3 </var> </variables>
  <constraints> <intension> gt(x,1) </intension> </constraints>
</instance>
"#;

type Compressor = fn(&[u8]) -> Vec<u8>;

pub const COMPRESSORS: [Compressor; 4] = [gzip, bzip2, xz, lzma];

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    drain(flate2::read::GzEncoder::new(
        bytes,
        flate2::Compression::fast(),
    ))
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    drain(bzip2::read::BzEncoder::new(
        bytes,
        bzip2::Compression::fast(),
    ))
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    drain(liblzma::read::XzEncoder::new(bytes, 1))
}

fn lzma(bytes: &[u8]) -> Vec<u8> {
    let stream = Stream::new_lzma_encoder(&LzmaOptions::new_preset(1).unwrap()).unwrap();
    let mut encoder = liblzma::write::XzEncoder::new_stream(Vec::new(), stream);
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn drain(mut reader: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    bytes
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[track_caller]
fn same_as(clean: &str, saved: impl AsRef<[u8]>) {
    assert_ne!(clean.as_bytes(), saved.as_ref());
    let output = |input: &[u8]| command::run("csp2asp", &[], input).success();
    assert_eq!(output(saved.as_ref()), output(clean.as_bytes()));
}

#[test]
fn a_byte_order_mark() {
    same_as(CLEAN, format!("\u{feff}{CLEAN}"));
    same_as(XML, format!("\u{feff}{XML}"));
}

#[test]
fn byte_order_marks_left_by_joining_files() {
    same_as(CLEAN, CLEAN.replace('\n', "\n\u{feff}"));
}

#[test]
fn utf16_with_a_mark() {
    for clean in [CLEAN, XML] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            same_as(clean, utf16(&format!("\u{feff}{clean}"), order));
        }
    }
}

#[test]
fn an_encoding_that_would_be_a_guess_is_refused() {
    let mut files = vec![format!("<?xml version='1.0' encoding='latin-1'?>{XML}").into_bytes()];
    for clean in [CLEAN, XML] {
        files.extend([u16::to_le_bytes, u16::to_be_bytes].map(|order| utf16(clean, order)));
        for text in [clean.to_owned(), format!("\u{feff}{clean}")] {
            let utf32 = |order| Vec::from_iter(text.chars().map(u32::from).flat_map(order));
            files.extend([u32::to_le_bytes, u32::to_be_bytes].map(utf32));
        }
    }
    for file in files {
        let message = command::run("csp2asp", &[], file).failure();
        assert!(message.contains("save it as UTF-8"), "{message}");
    }
}

#[test]
fn crlf_and_cr_line_ends() {
    for end in ["\r\n", "\r"] {
        same_as(CLEAN, CLEAN.replace('\n', end));
        same_as(XML, XML.replace('\n', end));
        let faulty = format!("; a remark{end}(bool p){end}(or q){end}");
        assert!(
            command::run("csp2asp", &[], faulty)
                .failure()
                .contains(":3:5")
        );
    }
}

#[test]
fn latin1_and_shift_jis_in_comments() {
    for comment in [
        &b"; d\xe9j\xe0 vu \xe9\n"[..],
        b"; \x95\x5c\x8e\xa6\x81\x40\x93\xfa\n",
    ] {
        same_as(CLEAN, [comment, CLEAN.as_bytes(), comment].concat());
    }
}

#[test]
fn the_encoding_that_xml_declares() {
    for (label, remark) in [
        ("ISO-8859-1", "déjà"),
        ("Shift_JIS", "表示"),
        ("utf-8", "é"),
    ] {
        let declaration = format!("<?xml version=\"1.0\" encoding=\"{label}\"?>\n");
        let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
        let save = |text: String| {
            encoding
                .encode(&(declaration.clone() + &text))
                .0
                .into_owned()
        };
        same_as(XML, save(XML.replace("REMARK", remark)));
        let faulty = save(XML.replace("gt(x,1)", remark));
        assert!(
            command::run("csp2asp", &[], faulty)
                .failure()
                .contains(remark)
        );
    }
}

#[test]
fn xml_that_declares_utf16_whether_or_not_it_still_is() {
    let text = format!("<?xml version='1.0' encoding='UTF-16'?>{XML}");
    same_as(XML, utf16(&format!("\u{feff}{text}"), u16::to_le_bytes));
    same_as(XML, text);
}

#[test]
fn accents_saved_apart_from_their_letters() {
    for name in ["e\u{301}", "か\u{3099}"] {
        let text = XML.replace("\"x\"", &format!("'{name}'"));
        let text = text.replace("gt(x,1)", &format!("gt({name},2)"));
        let answer = command::run("cspsolve", &[], text).success();
        assert_eq!(answer, format!("s SATISFIABLE\na {name}\t3\na\n"));
    }
}

#[test]
fn other_spaces() {
    for space in ["\t", "\u{a0}", "\u{3000}", "\u{2009}", "\u{c}", "  "] {
        same_as(CLEAN, CLEAN.replace(' ', space));
    }
}

#[test]
fn keywords_in_another_letter_case() {
    let shout = |word: &str| match word.chars().filter(char::is_ascii_alphabetic).count() {
        0 | 1 => word.to_owned(),
        _ => word.to_ascii_uppercase(),
    };
    same_as(
        CLEAN,
        CLEAN
            .split_inclusive([' ', '(', ')'])
            .map(shout)
            .collect::<String>(),
    );
    same_as(CLEAN, CLEAN.replace("alldifferent", "allDifferent"));
}

#[test]
fn the_end_of_the_file() {
    for end in ["", " ; a last remark", "\n\x1a"] {
        same_as(CLEAN, CLEAN.trim_end().to_owned() + end);
    }
}

#[test]
fn each_compression() {
    for compress in COMPRESSORS {
        same_as(CLEAN, compress(CLEAN.as_bytes()));
        same_as(
            XML,
            compress(&utf16(&format!("\u{feff}{XML}"), u16::to_le_bytes)),
        );
        same_as(CLEAN, gzip(&compress(CLEAN.as_bytes())));
    }
}

#[test]
fn compressed_files_joined_together() {
    let (start, end) = CLEAN.as_bytes().split_at(100);
    for compress in [gzip, bzip2, xz] {
        same_as(CLEAN, [compress(start), compress(end)].concat());
    }
}

/// The reader takes its text in pieces of 32 KiB.
#[test]
fn any_offset_within_a_large_file() {
    for offset in (0..CLEAN.len()).step_by(7) {
        same_as(CLEAN, " ".repeat((32 << 10) - offset) + CLEAN);
    }
}
