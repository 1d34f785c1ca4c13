//! Damaged and outsized files, through every reader. `PLANUM_FUZZ_ROUNDS` makes the run longer.

mod readers;

use std::panic::catch_unwind;

use fastrand::Rng;
use planum_io::{Input, ReadOptions, read_features};
use readers::{SEEDS, WAYS, options, read_one_way};

/// What parsers give a meaning to, between backticks.
const TOKENS: &[u8] = b"\"`,`;`#` `\t`\r`\n`\r\n`(`)`[`]`{`}`:`'`|`~`<`>`0`-`+`.`e`\\`\0`\xff`\x1a`\x1e`\xc3\xa9`\xe2\x88\x92`\xc2\xa0`NaN`inf`null`EMPTY`1e999`1e-999`1e2147483648`-0.0`4294967296`9223372036854775807`-9223372036854775808`18446744073709551615`0.00000000000000000000000001`\\ud800";

fn mutant(random: &mut Rng) -> Vec<u8> {
    let mut bytes = random.choice(SEEDS).unwrap().to_vec();
    let tokens: Vec<_> = TOKENS.split(|&byte| byte == b'`').collect();
    let piece = |random: &mut Rng, of: &[u8]| {
        let start = random.usize(..=of.len());
        start..of.len().min(start + random.choice([0, 1, 1, 3, 10, 200]).unwrap())
    };
    for _ in 0..random.choice([1, 1, 1, 2, 3, 8]).unwrap() {
        let (place, other) = (piece(random, &bytes), random.choice(SEEDS).unwrap());
        let new = match random.u8(..8) {
            0 => Vec::new(),
            1 => vec![random.u8(..)],
            2 => other[piece(random, other)].to_vec(),
            3 => bytes[place.clone()].repeat(random.choice([2, 3, 30]).unwrap()),
            _ => random.choice(&tokens).unwrap().to_vec(),
        };
        bytes.splice(place, new);
    }
    bytes
}

fn read_every_way(bytes: &[u8], options: &ReadOptions) -> [bool; WAYS] {
    std::array::from_fn(|way| read_one_way(way, bytes, options))
}

#[test]
fn damaged_files_give_a_sound_reading_or_a_clear_error() {
    let rounds = std::env::var("PLANUM_FUZZ_ROUNDS").map_or(4000, |text| text.parse().unwrap());
    let (mut taken, mut failures) = ([0; WAYS], Vec::new());
    for seed in 0..rounds {
        let mut random = Rng::with_seed(seed);
        let (bytes, options) = (mutant(&mut random), options(&mut random));
        match catch_unwind(|| read_every_way(&bytes, &options)) {
            Ok(each) => taken.iter_mut().zip(each).for_each(|(sum, one)| *sum += u64::from(one)),
            Err(_) => failures.push(format!("b\"{}\" with {options:?}", bytes.escape_ascii())),
        }
    }
    failures.sort_by_key(String::len);
    let shortest = failures[..failures.len().min(10)].join("\n");
    assert!(failures.is_empty(), "{} failures, such as:\n{shortest}", failures.len());
    assert!(taken.iter().all(|&count| count > rounds / 300), "too few get through: {taken:?}");
}

#[test]
fn the_limits_are_where_they_are_stated() {
    let read = |bytes: Vec<u8>| read_features(Input::bytes("t", bytes), &ReadOptions::default());
    let json = r#"{"type":"GeometryCollection","geometries":["#;
    for (open, point, close) in [
        ("GEOMETRYCOLLECTION(", "POINT(1 2)", ")"),
        (json, r#"{"type":"Point","coordinates":[1,2]}"#, "]}"),
    ] {
        let nested = |depth| read((open.repeat(depth) + point + &close.repeat(depth)).into());
        assert_eq!(nested(64).unwrap().len(), 1);
        assert!(nested(65).unwrap_err().cause.contains("limit of 64"));
    }
    let header = b"\x93NUMPY\x02\x00\x01\x00\x10\x00{".to_vec();
    assert!(read(header).unwrap_err().cause.contains("limit of 1 MiB"));
}

#[test]
fn deep_nesting_and_huge_counts_are_refused() {
    let npy = "{'descr':'<f8','fortran_order':True,'shape':(999999999999999,2),}\n";
    for bytes in [
        "[".repeat(1_000_000).into_bytes(),
        format!(r#"{{"type":"Polygon","coordinates":{}"#, "[".repeat(1_000_000)).into(),
        format!("MULTIPOLYGON {}", "(".repeat(1_000_000)).into(),
        [b"\x93NUMPY\x01\x00", &[npy.len() as u8, 0][..], npy.as_bytes()].concat(),
        "999999999999999\n1 2\n3 4\n".into(),
        "DIMENSION: 999999999999999\nNODE_COORD_SECTION\n1 2 3\n".into(),
    ] {
        assert!(!read_every_way(&bytes, &ReadOptions::default())[0], "{:?}", &bytes[..20]);
    }
    let grid = b"type octile\nheight 999999999999\nwidth 999999999999\nmap\n.\n";
    assert!(!read_every_way(grid, &ReadOptions::default())[4]);
}
