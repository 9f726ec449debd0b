//! A migrated file is saved as its original was.

use oldmoon::migrate::{Migrator, Status};

const LEGACY: &str = "-- é\n\nx = [[\na]] .. 'b\\\nc'\ny = not x\n";
const MIGRATED: &str =
    "-- é\n--[[oldmoon: migrated]]\nx = \"\\n\" .. [[\na]] .. 'b\\\nc'\ny = not x and 1 or nil\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn encoding_and_line_ends_stay() {
    let forms: [fn(&str) -> Vec<u8>; 10] = [
        |text| text.into(),
        |text| text.trim_end().into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replacen('\n', "\r", 5).into(),
        |text| text.replacen('\n', "\r\n", 3).into(),
        |text| format!("\u{feff}{text}").into(),
        |text| [b"-- \xC4\xE3\x81\n", text.as_bytes(), b"z = '\xFF\xFE'"].concat(),
        |text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
    ];
    for (index, save) in forms.iter().enumerate() {
        let file = Migrator::new().migrate_source("", &save(LEGACY));
        assert_eq!(file.contents(), Some(&save(MIGRATED)[..]), "form {index}");
        assert_eq!(file.changed_lines(), 3, "form {index}");
        let again = Migrator::new().migrate_source("", &save(MIGRATED));
        assert_eq!(
            (again.status(), again.contents()),
            (Status::MigratedBefore, file.contents()),
            "form {index}"
        );
    }
}

#[test]
fn a_final_ctrl_z_goes() {
    assert_eq!(
        Migrator::new().migrate_source("", b"x = 1\r\n\x1a").contents(),
        Some(&b"x = 1\r\n"[..])
    );
}

#[test]
fn utf16_is_reported() {
    let file = Migrator::new().migrate_source("", &utf16("x = 1", u16::to_le_bytes));
    assert_eq!(file.findings()[0].message, "Lua 5.4 cannot load UTF-16");
}

#[test]
fn a_damaged_chunk_is_refused() {
    let file = Migrator::new().migrate_source("", b"\x1bLua\x40\x01");
    assert_eq!((file.status(), file.contents()), (Status::Refused, None));
    assert!(file.findings()[0].message.contains("damaged precompiled chunk"));
}
