//! Paths as URIs, for SARIF and for editors.

use std::path::{self, Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};

use crate::sys::names;

const ESCAPED_IN_URIS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

/// A relative path stays relative. SARIF allows no `.`, `..` or empty segment in a `file` URI.
pub(crate) fn uri_of(path: &Path) -> String {
    // On Windows, `\a` and `C:a` are neither absolute nor relative to the current folder.
    let is_anchored =
        matches!(path.components().next(), Some(Component::Prefix(_) | Component::RootDir));
    let completed = is_anchored.then(|| path::absolute(path).ok()).flatten();
    let path = completed.as_deref().unwrap_or(path);
    let goes_up = path.is_absolute() && path.components().any(|part| part == Component::ParentDir);
    let resolved = goes_up.then(|| path.canonicalize().ok()).flatten();
    let parts = resolved.as_deref().unwrap_or(path).components();
    let path: PathBuf = parts.filter(|&part| part != Component::CurDir).collect();
    let encode = |bytes| percent_encode(bytes, ESCAPED_IN_URIS);
    match &*names::portable(&path) {
        relative if path.is_relative() => encode(relative).to_string(),
        on_server @ [b'/', b'/', ..] => format!("file:{}", encode(on_server)),
        from_root @ [b'/', ..] => format!("file://{}", encode(from_root)),
        on_drive => format!("file:///{}", encode(on_drive)).replacen("%3A", ":", 1),
    }
}

/// The path that a `file` URI names.
#[cfg(feature = "server")]
pub(crate) fn path_of(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let (server, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let decode = |text: &str| {
        PathBuf::from(&names::from_bytes(Vec::from_iter(percent_encoding::percent_decode_str(
            text,
        ))))
    };
    Some(match (server, decode(path.strip_prefix('/')?)) {
        // On Windows, `/C:/a` stands for `C:/a`.
        ("" | "localhost", on_drive) if on_drive.is_absolute() => on_drive,
        ("" | "localhost", _) => decode(path),
        _ => decode(rest),
    })
}

#[cfg(all(test, feature = "server"))]
mod tests {
    use super::{path_of, uri_of};

    #[test]
    fn a_path_comes_back_from_its_uri() {
        let path = std::env::temp_dir().join("a b#%41é月.lua");
        let uri = uri_of(&path);
        assert!(uri.starts_with("file:///") && uri.ends_with("/a%20b%23%2541%C3%A9%E6%9C%88.lua"));
        // VS Code escapes the colon of a drive.
        let escaped = format!("file:{}", uri["file:".len()..].replace(':', "%3A"));
        assert_eq!([path_of(&uri), path_of(&escaped)], [Some(path.clone()), Some(path)]);
        assert_eq!(path_of("untitled:Untitled-1"), None);
    }
}
