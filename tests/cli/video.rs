use crate::support::{ESORUN, Sandbox, esorun, finish};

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
    finish(sandbox.command(ESORUN, HELLO).env("ESORUN_FFMPEG", "false")).ends(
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
fn every_text_example_survives_being_filmed() {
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
