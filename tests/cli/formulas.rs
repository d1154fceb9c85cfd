//! The flags for formulas, Julia sets and stretch, and their files.

use super::*;

/// The bookmark that a render stores in its picture, without white space.
fn place_of(folder: &Folder, arguments: &str) -> String {
    folder.run(&format!("render {arguments} --size 4x4 -o a.png"));
    folder.run("convert a.png -o a.ron");
    String::from_utf8(folder.read("a.ron")).unwrap().replace(char::is_whitespace, "")
}

#[test]
fn counts_follow_the_documented_definitions() {
    let folder = Folder::with(&[]);
    let set = "--formula burning-ship --power 3 --julia-re 0.5 --julia-im 0.9";
    folder
        .run(&format!("render {set} --re 0.1 --im 0.2 --zoom 2 --stretch 1.5 --stretch-angle 30 --size 8x6 -o a.npy"));
    let (sin, cos) = 30f64.to_radians().sin_cos();
    let mut compared = 0;
    for (pixel, found) in (0..).zip(folder.counts("a.npy")) {
        let (right, up) = ((f64::from(pixel % 8) - 3.5) / 3.0, (2.5 - f64::from(pixel / 8)) / 3.0);
        let (along, across) = ((right * cos + up * sin) * 1.5, (up * cos - right * sin) / 1.5);
        let start = (0.1 + along * cos - across * sin, 0.2 + along * sin + across * cos);
        let step =
            |&(x, y): &(f64, f64)| Some((x.abs() * (x * x - 3.0 * y * y) + 0.5, y.abs() * (3.0 * x * x - y * y) + 0.9));
        let mut orbit = (0..20).zip(std::iter::successors(Some(start), step).map(|(x, y)| x.hypot(y)));
        if let Some((steps, modulus)) = orbit.find(|(_, modulus)| *modulus > 256.0) {
            let expected = f64::from(steps) - 2.0 - (modulus.log2() / 8.0).log(3.0);
            assert!((found - expected).abs() < 1e-3, "pixel {pixel}: {found}, not {expected}");
            compared += 1;
        }
    }
    assert!(compared > 24);
}

#[test]
fn a_formula_opens_at_its_home_and_a_centre_is_not_mirrored_unasked() {
    let folder = Folder::with(&["v2/place.ron"]);
    assert!(place_of(&folder, "--formula burning-ship").contains("mirror:true"));
    assert!(!place_of(&folder, "--formula burning-ship --re -1.7 --im 0").contains("mirror"));
    assert!(place_of(&folder, "--formula mandelbrot").starts_with("(version:1,"));
    let changed = place_of(&folder, "place.ron --power 5 --julia-im 1");
    assert!(changed.contains(r#"formula:"burning-ship5",julia:(re:"0",im:"1",),re:"-0.75""#), "{changed}");
    let mut hybrid = folder.command("render -o b.png --power 3 --formula");
    hybrid.arg("sqr add; absy sqr add");
    assert_refused(hybrid, 2, "has a name");
}

#[test]
fn an_entry_is_refused_by_its_formula_and_the_others_are_not_mentioned() {
    let folder = Folder::with(&["other/formulas.par"]);
    assert_refused(folder.command("convert formulas.par#roots -o a.ron"), 1, "newton");
    for name in ["a.kfr", "a.f3.toml"] {
        assert_refused(folder.command(&format!("convert formulas.par#dust -o {name}")), 1, "cannot hold a Julia set");
    }
    assert_eq!(folder.names(""), ["formulas.par"]);
    folder.command("convert formulas.par#ship -o a.kfr").assert().success().stderr("");
}

#[test]
fn find_prints_the_formula_and_the_stretch_of_its_find() {
    let folder = Folder::with(&[]);
    let found = folder.run("find --formula burning-ship --re -1.7724 --im -0.0349 --zoom 1e4");
    for field in ["version: 2", "formula: \"burning-ship\"", "stretch: (", "period: "] {
        assert!(found.contains(field), "{found}");
    }
    assert_refused(folder.command("find --julia-re -1 --julia-im 0"), 1, "no minibrots");
}

#[test]
fn a_typed_formula_is_drawn_verified_and_kept_in_its_picture() {
    let folder = Folder::with(&[]);
    assert!(place_of(&folder, "--formula -z^3+z^2+c").contains(r#"formula:"-z^3+z^2+c""#));
    folder.run("render --formula z^2+c+0z --re 0 --im 1 --zoom 1e400 --size 32x18 --verify 10 -o typed.npy");
    folder.run("render --formula z^2+c --re 0 --im 1 --zoom 1e400 --size 32x18 -o line.npy");
    let differences = folder.counts("typed.npy").into_iter().zip(folder.counts("line.npy")).map(|(a, b)| (a - b).abs());
    assert!(differences.filter(|&difference| difference < 0.01).count() > 570);
}
