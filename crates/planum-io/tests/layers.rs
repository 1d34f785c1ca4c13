//! Holds the sources to their layers: no import runs upward or in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each layer, with those that it may import from.
const LAYERS: [(&str, &[&str]); 6] = [
    ("base", &[]),
    ("model", &["base"]),
    ("table", &["base", "model"]),
    ("formats", &["base", "model", "table"]),
    ("read", &["base", "model", "table", "formats"]),
    ("write", &["base", "model"]),
];

/// A layer and one of its modules, with all that is under that. `table` is one module.
type Module = (String, String);

fn module(path: &[&str]) -> Module {
    let name = path.get(1).filter(|_| path[0] != "table").unwrap_or(&"");
    (path[0].to_owned(), (*name).to_owned())
}

/// The paths that start with `crate` or `super` in the code of the module at `own`, from the root.
fn imports<'a>(code: &'a str, own: &[&'a str]) -> Vec<Vec<&'a str>> {
    let is_in_path = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
    let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
    let mut paths = Vec::new();
    for (start, _) in starts.filter(|&(start, _)| !code[..start].ends_with(is_in_path)) {
        let rest = code[start..].trim_start_matches(is_in_path);
        let prefix = &code[start..code.len() - rest.len()];
        let group = rest.strip_prefix('{').map_or("", |group| group.split(';').next().unwrap());
        for leaf in group.split(',') {
            let mut path = own.to_vec();
            let names = prefix.split("::").chain(leaf.split("::"));
            for name in names.map(|name| name.trim_matches(|c| !is_in_path(c))) {
                match name {
                    "crate" => path.clear(),
                    "super" => _ = path.pop(),
                    "" | "self" => {}
                    _ => path.push(name),
                }
            }
            paths.push(path);
        }
    }
    paths
}

fn scan(path: &Path, parent: &[&str], graph: &mut BTreeMap<Module, BTreeSet<Module>>) {
    let name = path.file_stem().unwrap().to_str().unwrap();
    let own = if name == "mod" { parent.to_vec() } else { [parent, &[name]].concat() };
    if let Ok(entries) = path.read_dir() {
        return entries.for_each(|entry| scan(&entry.unwrap().path(), &own, graph));
    }
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
    let code: Vec<_> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
    let below = LAYERS.iter().find(|(layer, _)| *layer == own[0]).expect("a known layer").1;
    for import in imports(&code.join("\n"), &own) {
        let (from, to) = (module(&own), module(&import));
        let is_beside = from.0 == to.0 && (from.0 != "formats" || from == to);
        let shown = import.join("::");
        assert!(is_beside || below.contains(&import[0]), "{} imports {shown}", path.display());
        graph.entry(from.clone()).or_default().extend((to != from).then_some(to));
    }
}

#[test]
fn imports_run_downward() {
    let mut graph = BTreeMap::new();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("src").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if !path.ends_with("lib.rs") {
            scan(&path, &[], &mut graph);
        }
    }
    assert!(graph.len() > 20);
    // Taking away modules that import none of the rest leaves only cycles, and what leads to them.
    while let Some((leaf, _)) =
        graph.iter().find(|(_, all)| all.iter().all(|to| !graph.contains_key(to)))
    {
        graph.remove(&leaf.clone());
    }
    assert!(graph.is_empty(), "a cycle among {:?}", graph.keys());
}
