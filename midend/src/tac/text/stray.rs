//! Words for a character that belongs in no token.

/// Names the characters that come with text pasted from slides.
pub fn describe_stray(character: char) -> String {
    let name = match character {
        '“' | '”' | '„' => ", a curly double quote",
        '‘' | '’' | '‚' => ", a curly single quote",
        '\u{a0}' | '\u{202f}' => ", a no-break space",
        '\u{2000}'..='\u{200a}' | '\u{3000}' => ", a typographic space",
        '\u{200b}'..='\u{200d}' | '\u{feff}' => ", a zero-width space",
        '–' | '—' | '−' | '‐' => ", a typographic dash",
        char::REPLACEMENT_CHARACTER => {
            return "this byte is not UTF-8; save the file as UTF-8".into();
        }
        _ => "",
    };
    let shown = if character.is_control() { String::new() } else { format!(" `{character}`") };
    format!("unexpected character{shown} (U+{:04X}){name}", character as u32)
}
