//! The commands in the manual work as written.

mod support;

use std::fs;

use support::{Folder, repository};

#[test]
fn every_example_of_the_command_runs() {
    let folder = Folder::with(&[]);
    fs::create_dir(folder.path("examples")).unwrap();
    for file in fs::read_dir(repository().join("examples")).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), folder.path("examples").join(file.file_name())).unwrap();
    }
    let pages = fs::read_dir(repository().join("docs")).unwrap().map(|page| page.unwrap().path());
    let mut ran = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        for line in fs::read_to_string(page)
            .unwrap()
            .lines()
            .filter_map(|line| line.strip_prefix("planum "))
        {
            assert!(!folder.text(line.split(" #").next().unwrap()).is_empty(), "{line}");
            ran += 1;
        }
    }
    assert!(ran >= 14, "{ran}");
}
