//! Reels as files.

use elliott903::machine::Reel;

use super::Bench;

/// Two blocks, of the words 1 and 777777 octal and of the word 258.
fn image() -> Vec<u8> {
    let first = [
        127, 1, 0, 3, 255, 255, 0, 0, 2, 0, 0, 1, 3, 255, 255, 127, 1, 1, 0, 0, 0,
    ];
    let second = [127, 1, 0, 0, 0, 0, 0, 0, 1, 0, 1, 2, 127, 1, 1, 0, 0, 160];
    [&first[..], &[0; 139], &second].concat()
}

#[test]
fn an_image_has_the_simulators_layout() {
    let bench = Bench::with_blocks(&[&[1, 0o777_777], &[258]]);
    assert_eq!(bench.reel().to_image(), image());
    assert_eq!(&Reel::from_image("", &image()).unwrap(), bench.reel());
    assert_eq!(Reel::from_image("", &[]).unwrap(), Reel::default());
}

#[test]
fn the_simulators_erasure_is_no_block() {
    let erased = [image(), vec![0; 139], vec![127, 1, 1, 0, 0, 160]].concat();
    assert_eq!(Reel::from_image("", &erased).unwrap().to_image(), image());
}

#[test]
fn damage_is_reported_with_its_block_and_cause() {
    for (at, byte, message) in [
        (0, b'h', "block 1, at byte 0, does not begin with"),
        (8, 3, "block 1, at byte 0, has no gap where"),
        (12, 4, "block 1, at byte 0, has a word of more than 18 bits"),
        (165, 9, "block 2, at byte 160, has the wrong offset"),
        (166, 255, "block 2, at byte 160, is cut short"),
    ] {
        let mut damaged = image();
        damaged[at] = byte;
        let error = Reel::from_image("a.mt", &damaged).unwrap_err().to_string();
        assert!(
            error.starts_with("a.mt is damaged") && error.contains(message),
            "{error}"
        );
    }
}

#[test]
fn an_image_that_is_cut_anywhere_but_between_blocks_is_refused() {
    let image = image();
    let opens = |&length: &usize| Reel::from_image("", &image[..length]).is_ok();
    assert_eq!(
        (0..image.len()).filter(opens).collect::<Vec<_>>(),
        [0, 21, 160]
    );
}
