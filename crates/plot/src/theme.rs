//! The colours and the text size of plots. The greys match www/styles/tokens.css.

/// A colour that may be translucent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colour {
    /// Its red, green and blue.
    pub rgb: (u8, u8, u8),
    /// Its opacity, from 0 to 1.
    pub alpha: f64,
}

impl Colour {
    const fn hex(value: u32) -> Self {
        Self { rgb: ((value >> 16) as u8, (value >> 8) as u8, value as u8), alpha: 1.0 }
    }

    /// The colour with its opacity multiplied by `factor`.
    pub fn faded(self, factor: f64) -> Self {
        Self { alpha: self.alpha * factor, ..self }
    }

    fn towards(self, other: Self, share: f64) -> Self {
        let mix = |from: u8, to: u8| (f64::from(from) * (1.0 - share) + f64::from(to) * share) as u8;
        let (from, to) = (self.rgb, other.rgb);
        Self { rgb: (mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2)), ..self }
    }

    /// The colour as a style sheet writes it.
    pub fn css(self) -> String {
        let (red, green, blue) = self.rgb;
        format!("rgba({red},{green},{blue},{})", self.alpha)
    }
}

/// The colours and the text size of a plot.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Theme {
    /// Whether the paper is dark.
    pub dark: bool,
    /// Sized for a projector.
    pub large: bool,
    /// The plot is too small for the projector's full size.
    pub cramped: bool,
}

impl Theme {
    fn pick(self, light: u32, dark: u32) -> Colour {
        Colour::hex(if self.dark { dark } else { light })
    }

    /// The text size in pixels. Every other length of a plot follows it.
    pub fn em(self) -> f64 {
        match (self.large, self.cramped) {
            (false, _) => 13.0,
            (true, true) => 15.5,
            (true, false) => 18.0,
        }
    }

    /// The colour of the background.
    pub(crate) fn paper(self) -> Colour {
        self.pick(0xffffff, 0x171c26)
    }

    /// The colour of titles.
    pub fn ink(self) -> Colour {
        self.pick(0x172033, 0xe8ecf4)
    }

    /// The colour of text that matters less.
    pub fn muted(self) -> Colour {
        self.pick(0x586379, 0x9ba6ba)
    }

    /// The colour of axes.
    pub(crate) fn rule(self) -> Colour {
        self.pick(0xb4bdcc, 0x4a556a)
    }

    /// The colour of grid lines.
    pub(crate) fn grid(self) -> Colour {
        self.pick(0xe9edf3, 0x252c3a)
    }

    /// The accent first, then hues after Okabe and Ito, which colour-blind readers can tell apart.
    pub fn series(self, index: usize) -> Colour {
        const LIGHT: [u32; 8] =
            [0x2b5fd9, 0xd55e00, 0x009e73, 0xc2569a, 0xc79000, 0x3aa5dc, 0x7a4a21, 0x586379];
        const DARK: [u32; 8] =
            [0x7ba4ff, 0xff9548, 0x35cfa2, 0xee93c8, 0xf0d442, 0x8fdcf5, 0xc49a74, 0x9ba6ba];
        self.pick(LIGHT[index % 8], DARK[index % 8])
    }

    /// What the selected point is marked with.
    pub fn highlight(self) -> Colour {
        self.pick(0xd55e00, 0xff9548)
    }

    /// A colour for each `share` from 0 to 1, rising in lightness.
    pub(crate) fn ramp(self, share: f64) -> Colour {
        let stops = [(0x27379b, 0x5b7cf0), (0x2b74d9, 0x4fb0ee), (0x12a5a5, 0x3fd9bd), (0x86c232, 0xd3ec6b)];
        let position = share.clamp(0.0, 0.999) * 3.0;
        let [from, to] = [0, 1].map(|offset| stops[position as usize + offset]);
        self.pick(from.0, from.1).towards(self.pick(to.0, to.1), position.fract())
    }
}
