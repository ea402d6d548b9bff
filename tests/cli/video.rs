use crate::support::{ESORUN, MWOT, Sandbox, esorun, finish};

const HELLO: &str = "examples/wiwh/hello.mp4";

/// The stored example, encoded again with these arguments.
fn remade(arguments: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.shell(&format!("ffmpeg -v error -i {HELLO} {arguments}")).ok();
    sandbox
}

#[test]
fn a_missing_program_says_what_to_install() {
    let sandbox = Sandbox::new();
    finish(sandbox.command(ESORUN, HELLO).env("ESORUN_FFMPEG", "./absent")).ends(
        2,
        "",
        "apt install ffmpeg",
    );
    finish(sandbox.command(ESORUN, HELLO).env("ESORUN_FFMPEG", MWOT)).ends(
        2,
        "",
        "ffmpeg does not work",
    );
    let mut render = sandbox.command(ESORUN, "convert examples/mwot/cat.mwot -o cat.mkv");
    finish(render.env("ESORUN_TESSERACT", "./absent")).ends(2, "", "apt install tesseract-ocr");
    assert!(!sandbox.path("cat.mkv").exists());
}

#[test]
#[ignore = "needs ffmpeg and Tesseract"]
fn the_stored_example_works_with_every_tool() {
    esorun(HELLO).prints("Hello!\n");
    assert!(esorun(&format!("explain {HELLO}")).stdout.contains("frame 3 at 1.000 s"));
    assert!(esorun(&format!("trace {HELLO} --to 2")).stdout.contains("wrote \"H\""));
    assert!(
        esorun(&format!("convert {HELLO} --to wiwh-ih"))
            .stdout
            .starts_with("/\n+72 semitones\n::\n")
    );
    Sandbox::new()
        .write("examples/wiwh/hello.out", "Hello!\n")
        .esorun("test examples/wiwh")
        .prints("1 passed, 0 failed\n");
}

#[test]
#[ignore = "needs ffmpeg and Tesseract"]
fn every_text_example_survives_being_rendered() {
    let sandbox = Sandbox::new();
    let programs =
        sandbox.path("examples/wiwh-ih").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> = programs.filter(|path| path.extension().unwrap() == "wiwh").collect();
    assert!(programs.len() >= 4);
    for (program, container) in
        programs.iter().zip(["mkv", "mp4", "png", "avi", "webm", "mov"].iter().cycle())
    {
        let name = format!("examples/wiwh-ih/{}", program.file_stem().unwrap().display());
        sandbox.esorun(&format!("convert {name}.wiwh -o {name}.{container}")).ends(0, "", "");
        sandbox.esorun(&format!("convert {name}.{container} -o {name}-back.wiwh")).ends(0, "", "");
        for form in [format!("{name}.{container}"), format!("{name}-back.wiwh")] {
            assert_eq!(
                sandbox.esorun(&format!("{form} --input-file examples/wiwh-ih/echo.in")).ok(),
                sandbox.read(format!("{name}.out"))
            );
        }
    }
}

#[test]
#[ignore = "needs ffmpeg and Tesseract"]
fn awkward_labels_are_mended_or_renamed() {
    let sandbox = Sandbox::new();
    let hop = |from: &str, to: &str| {
        format!(
            "/ this sampled {from} - {to} :: / song: {from} :: / +1 semitone :: / song: {to} ::\n"
        )
    };
    let hops = [
        hop("Il1", "lI1"),
        hop("O0", "0O"),
        hop("日本", "中国"),
        hop("a b", "ab"),
        hop("x", &"long ".repeat(90)),
    ]
    .concat();
    sandbox.write("a.wiwh", hops + "/ +65 semitones :: / listen closely ::");
    sandbox.esorun("convert a.wiwh -o a.mkv").ends(0, "", "`日本` cannot be read");
    sandbox.esorun("a.mkv").prints("A");
    let explained = sandbox.esorun("explain a.mkv").stdout;
    assert!(explained.contains("correct it to"), "{explained}");

    sandbox.esorun("convert --lang mwot -e '' -o empty.mkv").ok();
    sandbox.esorun("empty.mkv").ends(0, "", "the program is empty");
}

#[test]
#[ignore = "needs ffmpeg and Tesseract"]
fn timing_and_file_names_change_nothing() {
    let sandbox =
        remade("-vf setpts='trunc(N/3)*trunc(N/3)/TB' -fps_mode passthrough -c:v ffv1 uneven.mkv");
    for name in ["-i.mkv", "concat:a|b.mkv", "%03d $(x).mkv"] {
        sandbox
            .write(name, sandbox.read("uneven.mkv"))
            .esorun(&format!("'./{name}'"))
            .prints("Hello!\n");
    }
    sandbox.piping(ESORUN, "--lang wiwh -", &sandbox.read(HELLO)).prints("Hello!\n");
}

#[test]
#[ignore = "needs ffmpeg and Tesseract"]
fn an_error_names_the_frame_its_time_and_the_text() {
    let ran = remade("-vf 'drawbox=x=330:y=280:w=200:h=70:c=black:t=fill:enable=eq(n\\,1),format=rgb24' -c:v png cut.mov").esorun("cut.mov");
    assert!(ran.stderr.contains("unknown command `Listen"), "{}", ran.stderr);
    ran.ends(3, "", "cut.mov, frame 2 at 0.500 s");
}

#[test]
#[ignore = "needs ffmpeg and Tesseract"]
fn bad_videos_are_source_errors() {
    remade("-pix_fmt yuv420p a.mp4").esorun("a.mp4").ends(3, "", "yuv420p");
    remade("-c:v libx264rgb -crf 20 a.mp4").esorun("a.mp4").ends(3, "", "compressed with loss");
    remade("-c:v jpeg2000 -pix_fmt rgb24 a.mov").esorun("a.mov").ends(3, "", "may be lossy");
    remade("-vf pad=iw+2:ih:0:0:red -c:v ffv1 a.mkv").esorun("a.mkv").ends(
        3,
        "",
        "no instruction frames",
    );
    Sandbox::new().write("a.mkv", "/ +1 cent ::").esorun("a.mkv").ends(3, "", "not a video");
    for (codec, name) in [
        ("-c:v ffv1", "a.mkv"),
        ("-c:v ffv1", "a.avi"),
        ("-c copy", "a.mp4"),
        ("-f apng", "a.png"),
        ("-pix_fmt pal8", "a.gif"),
    ] {
        let sandbox = remade(&format!("{codec} {name}"));
        let whole = sandbox.read(name);
        sandbox.write(name, &whole[..whole.len() * 2 / 3]).esorun(name).ends(3, "", "truncated");
    }
}

#[test]
#[ignore = "needs ffmpeg and Tesseract"]
fn a_refusal_names_its_cause() {
    let grey = remade("-pix_fmt gray -f apng a.png").esorun("a.png");
    assert!(!grey.stderr.contains("lossy"), "{}", grey.stderr);
    grey.ends(3, "", "is a grey picture");
    remade("-f lavfi -i sine=d=0.1 -map 1 a.mp4").esorun("a.mp4").ends(
        3,
        "",
        "has no video stream",
    );
    let other = remade("-c:v mpeg2video -r 25 a.mpg");
    other.esorun("--lang wiwh a.mpg").ends(3, "", "unsupported container");
    other.esorun("a.mpg").ends(2, "", "a container that WIWH does not use");
}

#[test]
#[ignore = "needs ffmpeg and Tesseract"]
fn metadata_is_not_taken_for_the_log() {
    let forged = [
        "title=Unrecognized option",
        "comment=Stream #0:0: Video: h264, yuv420p",
        "a\n[error] broken\nb=c",
        "d\n[showinfo @ 0x1] [info] n: 0 pts_time:0 fmt:yuv420p s:9x9 \ne=f",
        "g\n[trace_headers @ 0x1] [info] qpprime_y_zero_transform_bypass_flag 0 = 0\nh=i",
    ];
    let options = forged.map(|tag| format!("-metadata '{tag}'")).join(" ");
    remade(&format!("-c copy {options} -movflags use_metadata_tags a.mp4"))
        .esorun("a.mp4")
        .prints("Hello!\n");
}

#[test]
#[ignore = "needs ffmpeg and Tesseract"]
fn a_held_caption_draws_a_warning_and_a_repeated_command_does_not() {
    remade("-vf trim=end_frame=2,fps=16 -c:v ffv1 a.mkv").esorun("a.mkv").ends(
        0,
        &"@".repeat(8),
        "8 identical frames",
    );
    remade("-vf trim=end_frame=2,tpad=stop=29:stop_mode=clone -c:v ffv1 a.mkv")
        .esorun("a.mkv")
        .ends(0, &"H".repeat(30), "30 identical frames");
    let sandbox = Sandbox::new();
    sandbox
        .write("a.b", format!("{}{}", "+".repeat(42), ".".repeat(30)))
        .esorun("convert a.b -o a.mkv")
        .ok();
    sandbox.esorun("a.mkv").prints(&"*".repeat(30));
}

#[test]
#[ignore = "needs ffmpeg and Tesseract"]
fn doubtful_captions_are_named_as_such() {
    let doubts = |arguments: &str| {
        remade(&format!("-frames:v 2 {arguments} a.mkv")).esorun("check a.mkv").stderr
    };
    let small = doubts("-vf scale=iw*0.6:-2:flags=area -c:v ffv1 -pix_fmt bgr0");
    assert!(small.contains("too small to trust"), "{small}");
    let boxed = doubts(
        "-vf drawbox=x=20:y=200:w=30:h=130:c=white:t=fill,lutrgb=val*2:val*2:val*2 -c:v png",
    );
    assert!(boxed.contains("white in the background"), "{boxed}");
    let hevc = "-c:v libx265 -pix_fmt gbrp -x265-params log-level=none";
    assert_eq!(doubts(&format!("{hevc}:lossless=1")), "");
    let lossy = doubts(&format!("{hevc}:cu-lossless=1:crf=35"));
    assert!(lossy.contains("lossy coding"), "{lossy}");
}

#[test]
#[ignore = "needs ffmpeg and Tesseract"]
fn tesseract_finds_its_data_by_a_relative_path_or_says_that_it_is_missing() {
    let sandbox = Sandbox::new();
    let with_data = || {
        finish(
            sandbox.write("data/.keep", "").command(ESORUN, HELLO).env("TESSDATA_PREFIX", "data"),
        )
    };
    with_data().ends(2, "", "cannot find its English data");
    // Its first line is like `List of available languages in "/usr/share/tessdata/" (2):`.
    let listing = finish(&mut sandbox.command("tesseract", "--list-langs")).stdout;
    let installed =
        std::path::Path::new(listing.split('"').nth(1).unwrap()).join("eng.traineddata");
    std::fs::copy(installed, sandbox.path("data/eng.traineddata")).unwrap();
    with_data().prints("Hello!\n");
}

#[test]
#[cfg(unix)]
fn a_killed_ffmpeg_is_not_blamed_on_the_video() {
    let sandbox = Sandbox::new();
    sandbox.shell("printf '#!/bin/sh\\nkill -9 $$' > doomed; chmod +x doomed").ok();
    finish(sandbox.command(ESORUN, HELLO).env("ESORUN_FFMPEG", "./doomed")).ends(
        2,
        "",
        "ffmpeg was killed by signal 9",
    );
}
