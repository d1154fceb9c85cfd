//! Palettes, shading and antialiasing.

use std::collections::HashSet;

use crate::testing::*;
use crate::{
    BlendMode, Colouring, Curve, Encoding, Fit, Frame, Layer, Lighting, Look, Painter, Palette, Patch, Request,
    Scheduler, Shading, SimdLevel, Source, View,
};

fn whole(frame: &Frame) -> Patch {
    Patch::within(1, 0..frame.request().size.width(), frame.rows())
}

fn paint(frame: &Frame, look: &Look) -> Vec<[u8; 4]> {
    Painter::new(look, Fit::of(frame, look.shading)).paint(frame, &whole(frame))
}

fn distinct(pixels: &[[u8; 4]]) -> usize {
    pixels.iter().collect::<HashSet<_>>().len()
}

fn valley() -> Request {
    request(view("-0.7463", "0.1102", "400"), 120, 80, 5000)
}

#[test]
fn palettes_are_cyclic_and_come_back_from_their_text() {
    for (name, palette) in Palette::built_in() {
        assert_eq!(name.to_uppercase().parse(), Ok(palette.clone()));
        let steps = palette.sample(1024, 0.0);
        for (here, next) in steps.iter().zip(steps.iter().cycle().skip(1)) {
            assert!((0..3).all(|part| here[part].abs_diff(next[part]) <= 16), "{name} jumps at {here:?}");
        }
        assert_eq!(steps[0], palette.colors()[0]);
    }
    let own: Palette = "cosine #123, 0xFFCC00".parse().unwrap();
    assert_eq!(own.to_string(), "cosine #112233 #ffcc00");
    assert!("#12345".parse::<Palette>().unwrap_err().to_string().contains("Classic"));
}

#[test]
fn every_setting_of_a_look_changes_the_picture() {
    let frame = render(&valley());
    let banded = Look { shading: Shading::Banded, ..Look::default() };
    let looks = [
        Look::default(),
        Look { density: 2.0, ..Look::default() },
        Look { offset: 0.3, ..Look::default() },
        Look { hue: 90.0, ..Look::default() },
        Look { relief: 0.0, ..Look::default() },
        Look { shading: Shading::Histogram, ..Look::default() },
        Look { shading: Shading::Distance, ..Look::default() },
        Look { curve: Curve::SquareRoot, ..Look::default() },
        Look { escape_radius: 2.0, ..banded.clone() },
        banded,
    ];
    let pictures: HashSet<_> = looks.iter().map(|look| paint(&frame, look)).collect();
    assert_eq!(pictures.len(), looks.len());
    assert!(pictures.iter().all(|pixels| distinct(pixels) > 100 && pixels.iter().all(|pixel| pixel[3] == 255)));
}

#[test]
fn colours_fit_themselves_at_any_depth() {
    for zoom in ["1", "1e20", "1e300", "1e2000"] {
        let frame = render(&request(view("0", "1", zoom), 90, 60, 100_000));
        assert!(distinct(&paint(&frame, &Look { relief: 0.0, ..Look::default() })) > 200, "{zoom}");
    }
}

#[test]
fn the_inside_is_black_unless_it_is_shaded() {
    let frame = render(&Request { interior: true, ..request(view("-0.15", "0", "8"), 40, 40, 1000) });
    assert!(paint(&frame, &Look::default()).iter().all(|pixel| *pixel == [0, 0, 0, 255]));
    assert!(distinct(&paint(&frame, &Look { interior: true, ..Look::default() })) > 20);
}

#[test]
fn patches_join_without_seams() {
    let frame = render(&Request { samples: 4, ..valley() });
    let painter = Painter::new(&Look::default(), Fit::of(&frame, Shading::Smooth));
    let (all, part) = (painter.paint(&frame, &whole(&frame)), painter.paint(&frame, &Patch::within(1, 37..90, 11..50)));
    let expected: Vec<_> = (11..50).flat_map(|y| &all[y * 120..][37..90]).copied().collect();
    assert_eq!(part, expected);
}

#[test]
fn antialiasing_comes_closer_to_many_samples_and_keeps_the_counts() {
    let [one, few, many] = [1, 9, 128].map(|samples| render(&Request { samples, ..valley() }));
    assert_eq!(counts(&one), counts(&many));
    let best = paint(&many, &Look::default());
    let error = |frame: &Frame| -> u32 {
        let pixels = paint(frame, &Look::default());
        pixels.as_flattened().iter().zip(best.as_flattened()).map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2)).sum()
    };
    assert!(5 * error(&few) < error(&one), "{} against {}", error(&few), error(&one));
}

#[test]
fn extra_samples_survive_a_pan() {
    let (mut scheduler, first) = (Scheduler::default(), Request { samples: 9, ..valley() });
    scheduler.start(first.clone());
    drive(&mut scheduler, SimdLevel::best());
    let (work, before) = (scheduler.progress().iterations, scheduler.frame().unwrap().clone());
    scheduler.start(Request { view: first.view.panned([8.0 / 80.0, 0.0]), ..first });
    drive(&mut scheduler, SimdLevel::best());
    assert!(scheduler.progress().iterations < work / 4.0);
    let painter = Painter::new(&Look::default(), Fit::of(&before, Shading::Smooth));
    assert_eq!(
        painter.paint(scheduler.frame().unwrap(), &Patch::within(1, 1..100, 0..80)),
        painter.paint(&before, &Patch::within(1, 9..108, 0..80))
    );
}

#[test]
fn a_fit_approaches_its_target_without_a_jump() {
    let [from, to] = [View::default(), valley().view].map(|view| render(&request(view, 60, 40, 5000)));
    let (mut fit, target) = (Fit::of(&from, Shading::Smooth), Fit::of(&to, Shading::Smooth));
    for _ in 0..40 {
        let next = fit.towards(&target, 0.2);
        assert!((next.low - target.low).abs() < (fit.low - target.low).abs());
        fit = next;
    }
    assert!(fit.is_near(&target));
    assert!(!fit.is_near(&Fit::new(target.low, target.spread, crate::Curve::Linear)));
}

#[test]
fn extra_samples_in_mirrored_rows_are_lit_from_the_same_side() {
    let look = Look { lighting: Some(Lighting::default()), ..Look::default() };
    let [mirrored, computed] = ["0", "0.000001"].map(|im| {
        let mut request = Request { samples: 16, ..request(view("-0.75", im, "1.5"), 96, 64, 300) };
        look.prepare(&mut request);
        render(&request)
    });
    assert!(mirrored.rows.mirror_sum().is_some() && computed.rows.mirror_sum().is_none());
    let painter = Painter::new(&look, Fit::of(&computed, look.shading));
    let [ours, theirs] = [&mirrored, &computed].map(|frame| painter.paint(frame, &whole(frame)).into_flattened());
    let difference: u32 = ours.iter().zip(&theirs).map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
    let mean = f64::from(difference) / ours.len() as f64;
    assert!(mean < 1.0, "{mean}");
}

#[test]
fn a_fit_goes_straight_to_a_target_with_no_valid_spread() {
    for spread in [-1.0, 0.0, f64::NAN] {
        let fit = Fit::new(5.0, 10.0, Curve::Log).towards(&Fit::new(20.0, spread, Curve::Log), 0.5);
        assert_eq!((fit.low, fit.spread.to_bits()), (20.0, spread.to_bits()));
    }
}

#[test]
fn stops_lie_at_their_positions_and_come_back_from_their_text() {
    let text = "linear #ff0000@0.25 #00ff00@0.5 #0000ff@0.5";
    let palette: Palette = text.parse().unwrap();
    assert_eq!(palette.to_string(), text);
    let steps = palette.sample(1000, 0.0);
    let expected = [[170, 0, 85], [255, 0, 0], [153, 102, 0], [1, 254, 0], [0, 0, 255]];
    assert_eq!([0, 250, 350, 499, 500].map(|step| steps[step]), expected);
    assert_eq!("#123456@0 #ffcc00@0.5".parse::<Palette>(), "#123456 #ffcc00".parse());
    for bad in ["#123456@0.5 #ffcc00", "#123456@0.5 #ffcc00@0.4", "#123456@nan", "#123456@1.5", "#123456@"] {
        assert_eq!(bad.parse::<Palette>(), Err(crate::Error::Positions), "{bad}");
    }
    for edge in ["#123456@1", "#123456@0 #123456@0", "cosine #123456@1 #123456@1", "#123456@0 #123456@1"] {
        assert!(
            edge.parse::<Palette>().unwrap().sample(64, 0.0).iter().all(|&step| step == [0x12, 0x34, 0x56]),
            "{edge}"
        );
    }
}

fn rendered_for(look: &Look) -> Frame {
    let mut request = request(view("-0.75", "0", "1.5"), 90, 60, 500);
    look.prepare(&mut request);
    render(&request)
}

#[test]
fn a_layer_joins_by_its_mode_and_opacity() {
    let modes = [
        (BlendMode::Normal, [102, 102, 204]),
        (BlendMode::Multiply, [20, 82, 204]),
        (BlendMode::Screen, [133, 224, 255]),
        (BlendMode::Overlay, [41, 194, 255]),
        (BlendMode::Add, [153, 255, 255]),
        (BlendMode::Difference, [51, 102, 51]),
    ];
    let base = Look { palette: "#33ccff".parse().unwrap(), relief: 0.0, ..Look::default() };
    let frame = rendered_for(&base);
    for ((mode, joined), opacity) in modes.into_iter().flat_map(|mode| [(mode, 1.0), (mode, 0.25)]) {
        let layers = vec![Layer { mode, opacity, palette: "#6666cc".parse().unwrap(), ..Layer::default() }];
        let corner = paint(&frame, &Look { layers, ..base.clone() })[0];
        for (part, below) in [51.0, 204.0, 255.0].into_iter().enumerate() {
            let expected = below + opacity * (f64::from(joined[part]) - below);
            assert!((f64::from(corner[part]) - expected).abs() <= 1.0, "{mode:?} at {opacity}: {corner:?}");
        }
    }
}

#[test]
fn each_source_colours_its_own_side_in_its_own_way() {
    use Source::*;
    let mut pictures = HashSet::new();
    for source in [Count, Distance, Texture, Angle, Multiplier, Period, InsideDistance] {
        let layers = vec![Layer { source, palette: "Spectrum".parse().unwrap(), ..Layer::default() }];
        let look = Look { layers, relief: 0.0, ..Look::default() };
        let frame = rendered_for(&look);
        let (with, without) = (paint(&frame, &look), paint(&frame, &Look { layers: Vec::new(), ..look }));
        let is_own_side = |at: &usize| counts(&frame)[*at].is_none() == source.is_inside();
        let changed: Vec<usize> = (0..with.len()).filter(|&at| with[at] != without[at]).collect();
        assert!(changed.len() > 500 && changed.iter().step_by(7).all(is_own_side), "{source:?}");
        assert!(
            distinct(&changed.iter().map(|&at| with[at]).collect::<Vec<_>>()) > 5 && pictures.insert(with),
            "{source:?}"
        );
    }
}

#[test]
fn a_warm_shadow_keeps_gold_from_turning_olive_and_a_warm_light_keeps_red_from_turning_chalky() {
    let picture = |palette: &str, lighting: Lighting| {
        let look = Look {
            palette: palette.parse().unwrap(),
            relief: 0.0,
            lighting: Some(Lighting { gloss: 0.0, ..lighting }),
            ..Look::default()
        };
        let mut pixels = paint(&rendered_for(&look), &look);
        pixels.retain(|pixel| pixel[0] > 0);
        pixels.sort_by_key(|pixel| pixel[0]);
        [pixels[0], pixels[pixels.len() - 1]].map(|pixel| f64::from(pixel[1]) / f64::from(pixel[0]))
    };
    let (plain, warm) =
        (Lighting::default(), Lighting { light: [255, 40, 0], shadow: [120, 20, 0], ..Lighting::default() });
    assert!(picture("#e0b048", warm)[0] < 0.85 * picture("#e0b048", plain)[0]);
    assert!(picture("#600000", warm)[1] < 0.3 * picture("#600000", plain)[1]);
}

#[test]
fn a_slow_gradient_has_many_levels_in_16_bits_and_no_bands_in_8() {
    let look = Look { palette: "#404040 #484848".parse().unwrap(), relief: 0.0, ..Look::default() };
    let [bytes, words] = [Encoding::Rgb, Encoding::Rgb16].map(|encoding| {
        let mut scheduler = Scheduler::default();
        scheduler.start(request(view("1", "1", "4"), 512, 8, 100));
        scheduler.encode(encoding(Colouring::new(look.clone())), 0..8);
        drive(&mut scheduler, SimdLevel::best());
        scheduler.take_strips().remove(0).bytes
    });
    let words: Vec<u16> = words.as_chunks().0.iter().copied().map(u16::from_be_bytes).collect();
    assert!(words.iter().collect::<HashSet<_>>().len() > 500);
    for block in 0..64 {
        let mean = |level: &dyn Fn(usize) -> f64| {
            (0..64).map(|at| level(3 * (at / 8 * 512 + 8 * block + at % 8))).sum::<f64>() / 64.0
        };
        let gap = mean(&|at| bytes[at].into()) - mean(&|at| f64::from(words[at]) / 257.0);
        assert!(gap.abs() < 0.1, "block {block}: {gap}");
    }
}
