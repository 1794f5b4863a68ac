//! The form that limits each objective to a range.

use std::rc::Rc;

use yew::prelude::*;

use crate::format::typed;
use crate::ui::widgets::{Field, Icon, Menu};
use paretoscope_plot::{Figure, Filter, Span, count, number};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub figure: Rc<Figure>,
    pub on_filter: Callback<Filter>,
}

#[function_component]
pub fn FilterMenu(Props { figure, on_filter }: &Props) -> Html {
    let active = figure.filter.0.iter().any(|span| *span != Span::ALL);
    let dots = || figure.series.iter().flat_map(|series| series.dots.iter());
    let admitted = dots().filter(|dot| figure.admits(&dot.costs)).count();
    let field = |axis: usize, extent: Span, upper: bool| {
        let (spans, axes) = (figure.filter.signed(&figure.axes), figure.axes.clone());
        let [bound, open, seen] =
            [spans[axis], Span::ALL, extent].map(|span| if upper { span.high } else { span.low });
        let on_filter = on_filter.clone();
        let on_text = Callback::from(move |text: String| {
            let value =
                if text.trim().is_empty() { Some(open) } else { typed::number(&text, &axes[axis].unit) };
            let mut spans = spans.clone();
            *(if upper { &mut spans[axis].high } else { &mut spans[axis].low }) =
                value.ok_or("Enter a number.")?;
            on_filter.emit(Filter::of_signed(spans, &axes));
            Ok(())
        });
        html! {
            <Field label={format!("{} {}", figure.axes[axis].name, if upper { "at most" } else { "at least" })}
                value={if bound == open { String::new() } else { bound.to_string() }} {on_text} numeric=true
                placeholder={if seen.is_finite() { number(seen) } else { String::new() }}/>
        }
    };
    html! {
        <Menu label="Filter by objective ranges" icon={Icon::FILTER} {active}>
            <div class="menu-form">
                for (axis, extent) in figure.extent().into_iter().enumerate() {
                    <div class="pair">{ field(axis, extent, false) }{ field(axis, extent, true) }</div>
                }
                <div class="spread">
                    <span class="muted">{ format!("{} of {} points", count(admitted), count(dots().count())) }</span>
                    <button type="button" class="button" onclick={on_filter.reform(|_| Filter::default())}>{ "Clear" }</button>
                </div>
            </div>
        </Menu>
    }
}
