//! Places by name and by file, palettes, and `convert`.

use super::*;

#[test]
fn there_and_back_gives_the_same_picture() {
    let folder = Folder::with(&["other/place.kfr", "other/place.xpf", "other/places.par", "other/hybrid.kfr"]);
    for place in ["seahorse-valley", "place.kfr", "place.xpf", "places.par#corners", "hybrid.kfr"] {
        folder.run(&format!("render {place} --size 64x36 -o first.png"));
        for foreign in ["a.kfr", "a.f3.toml"] {
            folder.run(&format!("convert first.png -o {foreign}"));
            folder.run(&format!("convert {foreign} -o back.ron"));
            folder.run("render back.ron --size 64x36 -o second.png");
            assert!(folder.pixels("first.png") == folder.pixels("second.png"), "{place} through {foreign}");
        }
    }
}

#[test]
fn the_users_bookmarks_open_by_name_and_flags_override_them() {
    let folder = Folder::with(&[]);
    fs::create_dir(folder.path("data")).unwrap();
    fs::write(folder.path("data/bookmarks.ron"), r#"(bookmarks: [(name: "My spot", re: "0", im: "1", zoom: "5")])"#)
        .unwrap();
    folder.run("render myspot --zoom 9 --size 16x9 -o a.npy");
    folder.run("render --re 0 --im 1 --zoom 9 --size 16x9 -o b.npy");
    assert_eq!(folder.counts("a.npy"), folder.counts("b.npy"));
}

#[test]
fn a_palette_is_a_name_a_list_or_a_file() {
    let folder = Folder::with(&["other/palette.map"]);
    let [named, listed, filed] = ["grey", "#000000,#ff8000,#0a141e", "palette.map"].map(|palette| {
        folder.run(&format!("render --size 32x18 --palette {palette} -o a.png"));
        folder.pixels("a.png")
    });
    assert!(named.chunks(3).all(|pixel| pixel[0].abs_diff(pixel[2]) <= 1));
    assert!(listed == filed && listed != named);
}

#[test]
fn one_of_a_files_gradients_is_picked_by_name() {
    let folder = Folder::with(&["other/palette.ugr"]);
    folder.run("render --re 1 --im 1 --zoom 9 --size 1x1 --palette palette.ugr#green -o a.png");
    assert!(matches!(folder.pixels("a.png")[..], [0..40, 128..=255, 0..40]));
}

#[test]
fn fractint_shows_the_entry_of_its_count() {
    let folder = Folder::with(&[]);
    let re = 0.250_000_1_f64;
    let escape = std::iter::successors(Some(0.0_f64), |z| Some(z * z + re)).position(|z| z > 2.0).unwrap();
    assert_eq!(escape, 9933);
    let colors: String = (0..256).map(|entry| if entry == 242 { "zzz" } else { "000" }).collect();
    fs::write(folder.path("a.par"), format!("a {{ center-mag={re}/0/1e16 maxiter=20000 colors={colors} }}")).unwrap();
    folder.run("render a.par --size 3x3 -o a.png");
    assert!(folder.pixels("a.png").iter().all(|&level| level > 240), "{:?}", folder.pixels("a.png"));
}

#[test]
fn written_files_work_without_the_private_line() {
    let folder = Folder::with(&[]);
    let public = |name: &str| -> Vec<String> {
        let text = String::from_utf8(folder.read(name)).unwrap();
        text.lines().filter(|line| !line.to_lowercase().contains("deepbrot:")).map(str::to_owned).collect()
    };
    for (method, divisor) in [(0, 0.25), (1, 0.01), (3, 0.002), (7, 0.02)] {
        let colouring =
            [format!("ColorMethod: {method}"), format!("IterDiv: {divisor}"), "ColorOffset: 300".to_owned()];
        let place = "Re: -0.7463\nIm: 0.1102\nZoom: 400\nIterations: 2000\nDifferences: 7\nColors: 0,0,0,255,128,0,";
        fs::write(folder.path("a.kfr"), format!("{place}\n{}", colouring.join("\n"))).unwrap();
        folder.run("convert a.kfr -o b.kfr");
        assert!(colouring.iter().all(|line| public("b.kfr").contains(line)), "{:?}", public("b.kfr"));
        fs::write(folder.path("c.kfr"), public("b.kfr").join("\r\n")).unwrap();
        for name in ["a", "c"] {
            folder.run(&format!("render {name}.kfr --size 64x36 -o {name}.png"));
        }
        assert!(folder.pixels("a.png") == folder.pixels("c.png"), "method {method}");
    }
    folder.run("convert a.kfr -o a.f3.toml");
    for limit in ["iterations", "maximum_reference_iterations", "maximum_perturb_iterations", "maximum_bla_steps"] {
        assert!(public("a.f3.toml").contains(&format!("bailout.{limit} = 2000")), "{limit}");
    }
}
