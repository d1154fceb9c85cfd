//! Versions 2 and 3, and that everything is written in the lowest version that can hold it.

use deepbrot_renderer::Stretch;

use super::*;
use crate::library::{Settings, SettingsStore, Stop, Tour, link, native_format};
use crate::platform::Storage;

fn plain() -> Bookmark {
    Bookmark { re: "-0.75".into(), im: "0.1".into(), zoom: "100".into(), ..Bookmark::default() }
}

fn ship() -> Bookmark {
    Bookmark { formula: "burning-ship 3".parse().unwrap(), ..plain() }
}

fn every_new_field() -> Bookmark {
    Bookmark {
        formula: "sqr add; absy sqr rot{-1.5} add".parse().unwrap(),
        julia: Some(["-0.8000000000000000000000000000000000000001", "0.156"].map(String::from)),
        mirror: true,
        stretch: Stretch::new(2.5, -30.0).unwrap(),
        ..plain()
    }
}

fn settings_in(folder: &Path) -> (SettingsStore, Settings) {
    let (store, settings) = SettingsStore::open(Storage::at(folder.into()));
    (store, settings.unwrap())
}

#[test]
fn version_2_opens_whole() {
    assert_eq!(places(fixture("v2/bookmarks.ron")), [every_new_field(), plain()]);
    assert_eq!(place(fixture("v2/place.ron")), ship());
    assert_eq!(place(fixture("v2/picture.png")), Bookmark { name: "Ship".into(), ..ship() });
    assert_eq!(place(fixture("v2/link.txt")), every_new_field());

    let Content::Tour(tour) = open(fixture("v2/tour.ron")).unwrap().content else { panic!() };
    let sets: Vec<_> = tour
        .stops
        .iter()
        .map(|stop| &stop.place)
        .map(|place| (place.julia.is_some(), place.stretch.factor()))
        .collect();
    assert_eq!(sets, [(true, 1.0), (true, 1.0), (false, 1.0), (false, 1.5)]);

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("settings.ron"), fixture("v2/settings.ron")).unwrap();
    let settings = settings_in(folder.path()).1;
    assert_eq!((settings.place, settings.samples), (Some(ship()), 9));
    assert_eq!(settings.tour.stops[0].place.julia, Some(["0", "1"].map(String::from)));
}

#[test]
fn a_look_of_version_2_and_a_steady_travel_come_back_from_their_texts() {
    let fields = "shading=true-distance&texture=stalks_3_7.5_-0.25_0.125&lighting=200_15_0.5_0.02_0.75&filaments=2.5_1";
    let (bookmark, fragment) = (place(fixture("v2/look.ron")), format!("re=-0.75&im=0.1&zoom=100&{fields}&v=2"));
    assert_eq!(link::to_place(&bookmark), fragment);
    assert_eq!(place(format!("deepbrot:#{fragment}")), bookmark);
    assert_eq!(place(native_format::write_bookmark(&bookmark)), bookmark);

    let tour = Tour::new("", vec![Stop { steady: true, ..Stop::at(plain()) }]);
    let text = native_format::write_tour(&tour);
    assert!(text.contains("version: 2") && open(text).unwrap().content == Content::Tour(tour));
}

#[test]
fn what_version_1_can_hold_has_nothing_of_version_2() {
    let text = "(\n    version: 1,\n    re: \"-0.75\",\n    im: \"0.1\",\n    zoom: \"100\",\n)\n";
    assert_eq!(native_format::write_bookmark(&plain()), text);
    assert_eq!(link::to_place(&plain()), "re=-0.75&im=0.1&zoom=100&v=1");
}

#[test]
fn one_newer_place_raises_the_version_of_all_that_holds_it() {
    let newer = every_new_field();
    let (julia, stretched) =
        (Bookmark { julia: newer.julia, ..plain() }, Bookmark { stretch: newer.stretch, ..plain() });
    let folder = tempfile::tempdir().unwrap();
    let saved = |change: &dyn Fn(&mut Settings)| {
        let mut settings = Settings::default();
        change(&mut settings);
        settings_in(folder.path()).0.save(&settings).unwrap();
        assert_eq!(settings_in(folder.path()).1, settings);
        std::fs::read_to_string(folder.path().join("settings.ron")).unwrap()
    };
    let with_one = |part: usize| {
        let (all, mut one) = (place(fixture("v2/look.ron")).look, plain());
        match part {
            0 => one.look.shading = all.shading,
            1 => one.look.texture = all.texture,
            2 => one.look.lighting = all.lighting,
            _ => one.look.filaments = all.filaments,
        }
        (one, 2)
    };
    for (bookmark, version) in
        [(ship(), 2), (plain(), 1), (julia, 2), (stretched, 2)].into_iter().chain((0..4).map(with_one))
    {
        let tour = Tour::new("", vec![Stop::at(plain()), Stop::at(bookmark.clone())]);
        for text in [
            native_format::write_bookmark(&bookmark),
            native_format::write_bookmarks(&[plain(), bookmark.clone()]),
            native_format::write_tour(&tour),
            saved(&|settings| settings.place = Some(bookmark.clone())),
            saved(&|settings| settings.tour = tour.clone()),
        ] {
            assert!(text.starts_with(&format!("(\n    version: {version},")), "{text}");
        }
        assert!(link::to_place(&bookmark).ends_with(&format!("&v={version}")));
    }
}

#[test]
fn a_link_of_version_2_cut_short_anywhere_is_refused() {
    let link = fixture_text("v2/link.txt");
    assert!(link.trim().ends_with(&link::to_place(&every_new_field())));
    (0..link.trim().len()).for_each(|end| assert!(open(&link[..end]).is_err(), "{}", &link[..end]));
}

#[test]
fn only_a_tour_with_an_orbit_needs_the_third_version() {
    let text = include_str!("../../../tests/fixtures/v3/tour.ron");
    let Content::Tour(mut tour) = open(text).unwrap().content else { panic!() };
    assert_eq!(tour.stops[0].orbit, Some([-0.5, 0.5]));
    assert!(native_format::write_tour(&tour).contains("version: 3"));
    tour.stops[0].orbit = None;
    assert!(native_format::write_tour(&tour).contains("version: 1"));
    assert_refused(text.replace("(-0.5,", "(NaN,"), "orbit's point");
}

#[test]
fn a_typed_formula_takes_version_3_everywhere() {
    let bookmark = Bookmark { formula: "z^3 - 3a^2 z + c from a where a = 0.3 + 0.4i".parse().unwrap(), ..plain() };
    let (text, fragment) = (native_format::write_bookmark(&bookmark), link::to_place(&bookmark));
    assert!(text.contains("version: 3") && fragment.ends_with("&v=3"), "{text} {fragment}");
    for opened in [place(text), place(format!("deepbrot:#{fragment}")), place(fixture("v3/typed.ron"))] {
        assert_eq!(opened, bookmark);
    }
    let by_hand = place("https://example.org/#formula=c*sin(z)+from+1&re=0&im=0&zoom=1&v=3");
    assert_eq!(by_hand.formula.to_string(), "c*sin(z) from 1");
    let stop = Stop { steady: true, ..Stop::at(bookmark) };
    assert_eq!(Tour::new("", vec![stop]).lowest_version(), 3);
}

#[test]
fn each_new_part_of_a_look_takes_version_3_and_comes_back_from_its_texts() {
    let all = place(fixture("v3/look.ron"));
    let fields = "palette=linear+102040%400.1+ffcc00%400.35&lighting=125_40_0.7_0.05_0.4&light=ffd070_481400&curve=root2\
        &inside=inside-distance_normal_1_0.5_0.25_Ember&layer=angle_overlay_0.5_1_0_000000+ffffff&layer=period_normal_1_1_0_Classic";
    assert_eq!(link::to_place(&all), format!("re=-0.75&im=0.1&zoom=100&{fields}&v=3"));
    assert_eq!(
        place(fixture_text("v3/look.ron").to_lowercase().replace("squareroot", "SquareRoot").replace('"', "")),
        all
    );
    for part in 0..6 {
        let (mut one, all) = (plain(), all.look.clone());
        match part {
            0 => one.look.palette = "#102040@0.1 #ffcc00@0.35".parse().unwrap(),
            1 => one.look.palette = "linear #102040 #ffcc00".parse().unwrap(),
            2 => one.look.lighting = all.lighting,
            3 => one.look.curve = all.curve,
            4 => one.look.inside = all.inside,
            _ => one.look.layers = all.layers,
        }
        let (text, fragment) = (native_format::write_bookmark(&one), link::to_place(&one));
        assert!(text.contains("version: 3") && fragment.ends_with("&v=3"), "{part}");
        assert_eq!([place(text), place(format!("deepbrot:#{fragment}"))], [one.clone(), one]);
    }
}

#[test]
fn a_look_beyond_its_limits_is_refused_by_name() {
    let (text, link) = (fixture_text("v3/look.ron"), "deepbrot:#re=0&im=0&zoom=1&");
    assert_refused(text.replace("(source: Period),", &"(),".repeat(3)), "number of layers");
    assert_refused(text.replace("InsideDistance", "Count"), "source of the inside");
    assert_refused(text.replace("opacity: 0.5", "opacity: NaN"), "opacity");
    assert_refused(text.replace("#481400", "brown"), "expected a colour");
    assert_refused(text.replace("@0.35", "@0.05"), "position");
    assert_refused(format!("{link}{}v=3", "layer=count_add_1_1_0_Grey&".repeat(4)), "limited to 3 layers");
    assert_refused(format!("{link}inside=period_add&v=3"), "a layer needs");
    assert_refused(format!("{link}light=ffffff&v=3"), "2 colours");
}
