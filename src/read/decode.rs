//! Turns bytes into text: by a byte-order mark, by an XML declaration, or else as UTF-8.
//!
//! Bytes that are not UTF-8 become U+FFFD. That is harmless in a comment, whatever the code
//! page was, and a reader refuses it anywhere else, so no code page is ever guessed.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use quick_xml::events::Event;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::tuning::TEXT_SAMPLE;

/// DOS editors end a file with it.
const END_OF_FILE: char = '\x1a';

pub(super) fn text(name: &str, bytes: &[u8]) -> Result<String> {
    let refusal = |why: &str| Diagnostic::new(format!("{name} {why}")).hint("save it as UTF-8");
    let declared = match declared_encoding(bytes) {
        Some(label) => Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            refusal(&format!("declares the unknown encoding `{label}`"))
                .hint("then make line 1 say `encoding=\"UTF-8\"`")
        })?,
        None => UTF_8,
    };
    // A declaration that was legible as ASCII and claims UTF-16 is left from a conversion.
    let (text, encoding, is_malformed) = declared.output_encoding().decode(bytes);
    if text.bytes().take(TEXT_SAMPLE).any(|byte| byte == 0) {
        return Err(refusal(
            "is a binary file, or is UTF-32, or UTF-16 without a byte-order mark",
        ));
    } else if is_malformed && [UTF_16LE, UTF_16BE].contains(&encoding) {
        let name = encoding.name();
        return Err(refusal(&format!(
            "starts as {name} text, but is cut off or damaged"
        )));
    }
    let text = text.trim_start_matches('\u{feff}');
    Ok(text.trim_end_matches(END_OF_FILE).to_owned())
}

/// The `NAME` of `<?xml ... encoding="NAME"?>`.
fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let xml = Some(bytes.trim_ascii_start()).filter(|text| text.starts_with(b"<?xml"))?;
    match quick_xml::Reader::from_reader(xml).read_event().ok()? {
        Event::Decl(declaration) => Some(declaration.encoding()?.ok()?.into_owned()),
        _ => None,
    }
}
