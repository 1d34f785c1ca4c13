//! What a PNG shows.

#![cfg(feature = "png")]

use planum_draw::{Plot, Role};

fn count_pixels(plot: &Plot, wanted: impl Fn(&[u8; 3]) -> bool) -> usize {
    let bytes = plot.to_png();
    assert!(bytes.len() < 2_000_000);
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    pixels.as_chunks().0.iter().filter(|pixel| wanted(pixel)).count()
}

#[test]
fn text_is_painted() {
    let ink = |title| count_pixels(&Plot::new(title), |pixel| *pixel == [0x1f, 0x23, 0x28]);
    assert_eq!(ink(""), 0);
    assert!(ink("Αθήνα, Київ, Zürich") > 300);
}

#[test]
fn dense_layers_are_painted() {
    let points = (0..100_000).map(|at| [f64::from(at % 400), f64::from(at / 400)]);
    let mut plot = Plot::new("");
    plot.points(Role::Input, "", points);
    assert!(count_pixels(&plot, |&[red, _, blue]| blue > red.saturating_add(40)) > 300_000);
}

#[test]
fn cells_are_solid_with_no_seams() {
    let mut plot = Plot::new("");
    plot.cells(Role::Muted, "", 101, [true; 101 * 101]);
    assert!(count_pixels(&plot, |pixel| *pixel == [0xa9, 0xb0, 0xb8]) >= 670 * 670);
}
