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
