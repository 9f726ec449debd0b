//! Locales, of which Windows is sure to have more than C's.

use crate::tests::support::{Folder, root};

#[test]
fn strings_compare_and_sort_by_the_locale() {
    let script = root().join("compat-tests/4.0/library/collation.lua");
    let output = Folder::new().run("lua4", &["locale=ptb", script.to_str().unwrap()], "").success();
    let bytewise = "Bola ave bola bola0b bola0A' zero A'gua nil\t1\tnil\t1\t1\t1";
    let portuguese = "A'gua ave bola bola0A' bola0b Bola zero 1\tnil\t1\t1\t1\t1";
    assert_eq!(output.lines().take(3).collect::<Vec<_>>(), [bytewise, portuguese, bytewise]);
}
