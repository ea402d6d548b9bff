//! Draws frames that look like a sample-find video: a card on black, and a caption below it.

use ab_glyph::{Font, FontRef, PxScale, ScaleFont, point};

use crate::langs::wiwh::command::Command;
use crate::langs::wiwh::pixels::Pixels;
use crate::source::Rgb;
use crate::video::picture::Picture;
use crate::video::strip::Strip;

const HEIGHT: usize = 360;
const NARROWEST: usize = 640;
const WIDEST: usize = 1920;
const SIDE_MARGIN: usize = 24;

const WHITE: Rgb = 0xffffff;
const CARD: Rgb = 0x23305c;
const ACCENT: Rgb = 0xf2a541;
const MUTED: Rgb = 0x56639a;
const RECORD: Rgb = 0x10131f;

const CARD_SIZE: (usize, usize) = (440, 200);
const CARD_TOP: usize = 44;

const BAR_LEFT: usize = 204;
const BAR_TOP: usize = CARD_TOP + 150;
const BAR_SIZE: (usize, usize) = (206, 6);

#[derive(Clone, Copy)]
struct Style {
    typeface: usize,
    height: f32,
    /// Extra space after each letter.
    spacing: f32,
}

const fn sans(height: f32, spacing: f32) -> Style {
    Style { typeface: 0, height, spacing }
}

const fn serif(height: f32, spacing: f32) -> Style {
    Style { typeface: 1, height, spacing }
}

/// The styles of caption, in the order in which they are tried.
const STYLES: [Style; 6] = [
    sans(34.0, 0.0),
    sans(40.0, 2.0),
    serif(32.0, 1.0),
    serif(42.0, 3.0),
    sans(28.0, 1.0),
    serif(27.0, 0.0),
];
pub(super) const STYLE_COUNT: usize = STYLES.len();

/// How one command is put on its frame.
#[derive(Clone, Default)]
pub(super) struct Lettering {
    pub(super) style: usize,
    pub(super) corner: Option<Pixels>,
}

pub(super) struct Artist {
    /// DejaVu Sans and DejaVu Serif, which are under the Bitstream Vera licence.
    typefaces: [FontRef<'static>; 2],
    backdrop: Picture,
}

impl Artist {
    /// An artist whose frames are wide enough for these commands, within reason.
    pub(super) fn new(commands: &[Command]) -> Self {
        let typefaces = [dejavu::sans::regular(), dejavu::serif::regular()]
            .map(|bytes| FontRef::try_from_slice(bytes).expect("the built-in fonts are valid"));
        let mut artist = Self { typefaces, backdrop: Picture::black(0, 0) };
        let widths = commands.iter().map(|command| {
            artist.width_of(&command.to_string(), STYLES[0]) as usize + 2 * SIDE_MARGIN
        });
        let width = widths
            .filter(|&width| width <= WIDEST)
            .max()
            .unwrap_or(0)
            .max(NARROWEST)
            .next_multiple_of(16);
        artist.backdrop = artist.card(width);
        artist
    }

    pub(super) fn size(&self) -> (usize, usize) {
        (self.backdrop.width, HEIGHT)
    }

    pub(super) fn backdrop(&self) -> Picture {
        self.backdrop.clone()
    }

    /// The frame for a command. `played` is how much of the progress bar to fill, from 0 to 1.
    pub(super) fn frame(&self, command: &Command, lettering: Lettering, played: f32) -> Picture {
        let mut picture = self.backdrop();
        let bar = ((picture.width - CARD_SIZE.0) / 2 + BAR_LEFT, BAR_TOP);
        fill(&mut picture, bar, ((BAR_SIZE.0 as f32 * played) as usize, BAR_SIZE.1), ACCENT);
        match command {
            // Only pure white counts as text, so this is for people alone.
            Command::Call(name) => {
                self.caption(&mut picture, &format!("Up next: {name}"), 0, ACCENT)
            }
            _ => self.caption(&mut picture, &command.to_string(), lettering.style, WHITE),
        }
        for (y, row) in lettering.corner.unwrap_or_default().0.iter().enumerate() {
            row.iter().enumerate().for_each(|(x, &colour)| picture.set(x, y, colour));
        }
        picture
    }

    /// What the reader will find in a frame with this caption.
    pub(super) fn strip(&self, text: &str, style: usize) -> Strip {
        let mut picture = Picture::black(self.backdrop.width, HEIGHT);
        self.caption(&mut picture, text, style, WHITE);
        Strip::of(&picture)
    }

    fn caption(&self, picture: &mut Picture, text: &str, style: usize, colour: Rgb) {
        let Style { typeface, height, spacing } = STYLES[style];
        let room = (picture.width - 2 * SIDE_MARGIN) as f32;
        let shrink = (room / self.width_of(text, STYLES[style])).min(1.0);
        // A caption that would have to be tiny is left out, and so reads as illegible.
        if shrink >= 0.5 {
            let style = Style { typeface, height: height * shrink, spacing: spacing * shrink };
            let left = (picture.width as f32 - self.width_of(text, style)) / 2.0;
            self.write(picture, text, (left, HEIGHT as f32 - 36.0), style, colour);
        }
    }

    fn card(&self, width: usize) -> Picture {
        let mut picture = Picture::black(width, HEIGHT);
        let left = (width - CARD_SIZE.0) / 2;
        fill(&mut picture, (left, CARD_TOP), CARD_SIZE, CARD);
        let (centre_x, centre_y) = (left + 100, CARD_TOP + CARD_SIZE.1 / 2);
        for (x, y) in (centre_x - 76..centre_x + 76)
            .flat_map(|x| (centre_y - 76..centre_y + 76).map(move |y| (x, y)))
        {
            match (x.abs_diff(centre_x).pow(2) + y.abs_diff(centre_y).pow(2)).isqrt() {
                4..26 => picture.set(x, y, ACCENT),
                38 | 50 | 62 => picture.set(x, y, CARD),
                ..75 => picture.set(x, y, RECORD),
                _ => {}
            }
        }
        let bar_left = left + BAR_LEFT;
        fill(&mut picture, (bar_left, BAR_TOP), BAR_SIZE, MUTED);
        self.write(
            &mut picture,
            "Sample finds",
            (bar_left as f32, CARD_TOP as f32 + 84.0),
            sans(36.0, 0.0),
            WHITE,
        );
        self.write(
            &mut picture,
            "now playing",
            (bar_left as f32, CARD_TOP as f32 + 118.0),
            sans(22.0, 1.0),
            ACCENT,
        );
        picture
    }

    fn width_of(&self, text: &str, Style { typeface, height, spacing }: Style) -> f32 {
        let font = self.typefaces[typeface].as_scaled(PxScale::from(height));
        text.chars().map(|character| font.h_advance(font.glyph_id(character)) + spacing).sum()
    }

    /// Writes without smoothing, since a caption's half-white edges would not count.
    fn write(
        &self,
        picture: &mut Picture,
        text: &str,
        (mut left, baseline): (f32, f32),
        style: Style,
        colour: Rgb,
    ) {
        let font = &self.typefaces[style.typeface];
        for character in text.chars() {
            let glyph = font
                .glyph_id(character)
                .with_scale_and_position(style.height, point(left, baseline));
            if let Some(outline) = font.outline_glyph(glyph) {
                let corner = outline.px_bounds().min;
                outline.draw(|x, y, coverage| {
                    if coverage >= 0.45 {
                        picture.set(
                            corner.x as usize + x as usize,
                            corner.y as usize + y as usize,
                            colour,
                        );
                    }
                });
            }
            left += self.width_of(character.encode_utf8(&mut [0; 4]), style);
        }
    }
}

fn fill(
    picture: &mut Picture,
    (left, top): (usize, usize),
    (width, height): (usize, usize),
    colour: Rgb,
) {
    for y in top..top + height {
        (left..left + width).for_each(|x| picture.set(x, y, colour));
    }
}
