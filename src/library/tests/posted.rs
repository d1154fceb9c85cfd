//! Coordinates as people post and type them.

use super::*;

const RE: &str = "-0.743643887037151";
const IM: &str = "0.13182590420533";

fn filled(text: &str) -> String {
    text.replace("{re}", RE).replace("{im}", IM)
}

#[track_caller]
fn assert_at_the_place(text: &str) -> Bookmark {
    let bookmark = place(filled(text));
    assert_eq!([&bookmark.re, &bookmark.im], [RE, IM], "{text}");
    assert!((number::log2(&bookmark.zoom) - 1e10f64.log2()).abs() < 1e-6, "{text} gives {}", bookmark.zoom);
    bookmark
}

#[test]
fn every_usual_form_gives_the_same_place() {
    for text in [
        "Re: {re}\nIm: {im}\nMagnification: 1e10",
        "real: {re}\nimaginary: {im}\nzoom: 1e10",
        "real = {re}\nimag = {im}\nradius = 2e-10",
        "x = {re}, y = {im}, size = 4.0e-10",
        "X {re} Y {im} R 0.0000000002",
        "{re} + {im}i @ 2e-10",
        "{re}+{im} i @ +2 × 10⁻¹⁰",
        "c = {re} + i*{im}, zoom 10^10",
        "Centre: ({re}, {im}) at a magnification of 1 x 10^10",
        "**Real part:** {re}\n**Imaginary part:** {im}i\n**Zoom level:** 10,000,000,000x",
        "Re(c) = −0.7436 4388 7037 151; Im(c) = +{im}; zoom = 10 billion",
        "Real:\n-0.7436438\n87037151\n\nImaginary:\n0,13182590420533\n\nZoom: E10",
        "{\"x\": \"{re}\", \"y\": \"{im}\", \"zoom\": 1e+10}",
        "Re: my last video\nMandelbrot Zoom 4K, part 2 (https://example.org/?x=1&y=2), size 3840x2160\n\
         Real: {re}\nImaginary: {im}\n2 weeks to render! Escape radius: 256. Zoom: 1E10. Enjoy :)",
    ] {
        for text in [filled(text), filled(text).to_uppercase(), filled(text).replace('\n', "\r\n")] {
            let bookmark = assert_at_the_place(&text);
            assert_eq!((bookmark.mirror, bookmark.iterations.limit()), (false, None), "{text}");
        }
    }
    assert_eq!(place("-0.75 - 0.125i").im, "-0.125");
    assert_eq!(place("x: 0, y: 1, zoom: 2^10").zoom, "1.024e3");
    assert!((number::log2(&place("x: 0, y: 1, zoom: 2^5000").zoom) - 5000.0).abs() < 1e-6);
}

#[test]
fn only_kalles_fraktalers_own_labels_point_down() {
    for text in ["Re: {re}\nIm: {im}\nZoom: 1E10", "Look! Re: {re} Im: {im} Zoom: 1E10 and thanks for watching"] {
        assert!(assert_at_the_place(text).mirror);
    }
}

#[test]
fn limits_may_be_grouped() {
    for limit in ["Iterations: 1,500,000", "max iter = 1 500 000", "1.500.000 iterations", "Limit: 1.5M", "iters 1.5e6"]
    {
        let bookmark = assert_at_the_place(&format!("x: {RE}, y: {IM}, zoom: 1e10\n{limit}"));
        assert_eq!(bookmark.iterations.limit(), Some(1_500_000), "{limit}");
    }
    assert_eq!(place("zoom: 4, x: 0, y: 0.25 1000 iterations").im, "0.25");
}

#[test]
fn a_post_may_name_its_set() {
    let ship = assert_at_the_place("Fractal: Burning Ship\nPower: 3\nx: {re} y: {im} zoom: 1e10");
    assert_eq!(ship.formula, "burning-ship 3".parse().unwrap());
    let julia = place("The Julia set of c = -0.8 + 0.156i");
    assert_eq!((julia.julia, &*julia.re), (Some(["-0.8", "0.156"].map(str::to_owned)), "0"));
    assert!(open("My Burning Ship at x: 0, y: 1").unwrap().notices[1].contains("mentions the Burning Ship"));
    assert_refused("Formula: Nova\nx: 0, y: 1", "nova");
}

#[test]
fn a_notice_says_how_it_was_understood() {
    let notice = open(filled("{re} + {im}i @ 2e-10")).unwrap().notices.concat();
    for part in ["Re -0.743643887", "zoom 1.0e10", "half the picture's height", "+Im up"] {
        assert!(notice.contains(part), "{notice}");
    }
    assert!(open("x: 0, y: 1").unwrap().notices.concat().contains("none is given"));
}

#[test]
fn what_is_ambiguous_is_refused_with_its_cause() {
    assert_refused("re: 0.25\nim: 0\nre: 0.26", "real part twice");
    assert_refused("re: 0.25, im: 0, zoom: 100, radius: 3", "zoom twice");
    assert_refused("re: 0.25, im: 0, zoom: 1,000", "could mean");
    assert_refused("real: 0.25\nzoom: 5", "no imaginary part");
    assert_refused("real: 0.25\nimag: 0.1o5\nzoom: 5", "line 2");
    assert_refused("real: 0.25\nimag: 0.1\nzoom: deep", "line 3");
    assert_refused("Zoom: 1e10", "any known format");
}

#[test]
fn typed_ron_keeps_every_digit() {
    let digits = format!("-0.{}1", "7463".repeat(30));
    let clean = format!(
        "(name: \"A \\\"Zoom: 1\\\"\", re: \"{digits}\", im: \"1e-3\", zoom: \"4e400\", mirror: true, \
         iterations: 1000000, julia: (re: \"-0.8\", im: \"0\"), look: (palette: \"Ember\", shading: Banded))"
    );
    let typed = format!(
        "(\nNAME: \"A \\\"Zoom: 1\\\"\", Re: {digits}, // Im: 5\nIm: 1e-3, Zoom: 4e400, Mirror: True, \
         Iterations: 1e6, Julia: (RE: -0.8, IM: 0), Look: (Palette: Ember, Shading: banded))"
    );
    assert_eq!(place(&typed), place(&clean));
    assert_eq!(places(format!("(Bookmarks: [{typed}, {typed}])")).len(), 2);
    assert_refused("(Re: 0,\nIm: 1x, Zoom: 4)", "line 2");
}
