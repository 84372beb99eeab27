//! The page's charts, as inline SVG.

use plotters::coord::Shift;
use plotters::prelude::*;

use super::units;
use crate::bench::error::{Error, Result};

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
];
const FAILURE: RGBColor = RGBColor(213, 40, 0);
const GRID: RGBColor = RGBColor(228, 228, 228);
const FONT: (&str, u32) = ("sans-serif", 14);
const SIZE: (u32, u32) = (360, 200);

type Drawn = std::result::Result<(), Box<dyn std::error::Error>>;

/// The pieces of one line. It is broken where its points are not comparable.
pub(super) type Line = Vec<Vec<(f64, f64)>>;

fn colour(index: usize) -> RGBColor {
    COLOURS[index % COLOURS.len()]
}

pub(super) fn css_colour(index: usize) -> String {
    let RGBColor(red, green, blue) = colour(index);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn svg(size: (u32, u32), draw: impl FnOnce(&DrawingArea<SVGBackend, Shift>) -> Drawn) -> Result<String> {
    let mut text = String::new();
    let area = SVGBackend::with_string(&mut text, size).into_drawing_area();
    let drawn = draw(&area).and_then(|()| Ok(area.present()?));
    drop(area);
    drawn.map_err(|cause| Error::new(format!("cannot draw a chart: {cause}")))?;
    Ok(text)
}

fn bounds(values: impl Iterator<Item = f64>, start: (f64, f64)) -> (f64, f64) {
    values.fold(start, |(low, high), value| (low.min(value), high.max(value)))
}

/// Draws the lines on a chart of any coordinates.
fn draw_lines<C>(chart: &mut ChartContext<SVGBackend, C>, lines: &[Line]) -> Drawn
where
    C: CoordTranslate<From = (f64, f64)>,
{
    // Backwards, so that the first line is on top.
    for (index, pieces) in lines.iter().enumerate().rev() {
        for piece in pieces {
            let style = colour(index).filled().stroke_width(2);
            chart.draw_series(LineSeries::new(piece.iter().copied(), style).point_size(if piece.len() > 40 {
                0
            } else {
                3
            }))?;
        }
    }
    Ok(())
}

/// Percentages over runs, which are numbered from 0 and have these labels. A cross marks each of the `failures`.
pub(super) fn trend(lines: &[Line], labels: &[String], failures: &[usize]) -> Result<String> {
    let (low, high) = bounds(lines.iter().flatten().flatten().map(|point| point.1), (95.0, 105.0));
    let margin = (high - low) / 10.0;
    let floor = (low - margin).max(0.0);
    let label =
        |x: &f64| labels.get(*x as usize).filter(|_| *x >= 0.0 && x.fract() == 0.0).cloned().unwrap_or_default();
    svg(SIZE, |area| {
        let mut chart = ChartBuilder::on(area)
            .margin(8)
            .margin_right(24)
            .x_label_area_size(24)
            .y_label_area_size(56)
            .build_cartesian_2d(-0.3..labels.len() as f64 - 0.7, floor..high + margin)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(GRID)
            .label_style(FONT)
            .x_labels(labels.len().clamp(2, 5))
            .y_labels(5)
            .x_label_formatter(&label)
            .y_label_formatter(&|y| format!("{y:.0}%"))
            .draw()?;
        chart.draw_series(failures.iter().map(|run| Cross::new((*run as f64, high), 5, FAILURE.stroke_width(2))))?;
        draw_lines(&mut chart, lines)
    })
}

/// Cost against size, both on logarithmic axes. Every coordinate must be above 0, and there must be a point.
pub(super) fn scaling(lines: &[Line], unit: fn(f64) -> String) -> Result<String> {
    let points = || lines.iter().flatten().flatten();
    // Only powers of ten get a label, so the axes end just past them.
    let range = |(low, high): (f64, f64)| {
        (10f64.powf(low.log10().floor()) / 1.1..10f64.powf(high.log10().ceil()) * 1.1).log_scale()
    };
    let sizes = range(bounds(points().map(|point| point.0), (f64::MAX, 0.0)));
    let costs = range(bounds(points().map(|point| point.1), (f64::MAX, 0.0)));
    svg(SIZE, |area| {
        let mut chart = ChartBuilder::on(area)
            .margin(8)
            .margin_right(24)
            .x_label_area_size(24)
            .y_label_area_size(76)
            .build_cartesian_2d(sizes, costs)?;
        chart
            .configure_mesh()
            .bold_line_style(GRID)
            .light_line_style(GRID.mix(0.5))
            .label_style(FONT)
            .x_labels(5)
            .y_labels(6)
            .x_label_formatter(&|x| units::count(*x))
            .y_label_formatter(&|y| unit(*y))
            .draw()?;
        draw_lines(&mut chart, lines)
    })
}

/// A bar for each named ratio, from 1× on a logarithmic axis. Every ratio must be above 0.
pub(super) fn ratios(bars: &[(&str, f64)]) -> Result<String> {
    const ROW: u32 = 22;
    let (low, high) = bounds(bars.iter().map(|bar| bar.1), (1.0, 10.0));
    let names_width = bars.iter().map(|bar| bar.0.chars().count() as u32).max().unwrap_or(0).min(60) * 7 + 16;
    svg((names_width + 560, ROW * bars.len() as u32 + 40), |area| {
        let mut chart = ChartBuilder::on(area)
            .margin(8)
            .margin_left(names_width)
            .x_label_area_size(24)
            .build_cartesian_2d((low / 1.1..high * 2.5).log_scale(), 0.0..bars.len() as f64)?;
        chart
            .configure_mesh()
            .disable_y_mesh()
            .bold_line_style(GRID)
            .light_line_style(GRID.mix(0.5))
            .label_style(FONT)
            .x_labels(6)
            .x_label_formatter(&|x| format!("{x}×"))
            .draw()?;
        for (row, (name, ratio)) in bars.iter().rev().enumerate() {
            let (bottom, top) = (row as f64 + 0.15, row as f64 + 0.85);
            let style = if *ratio < 1.0 { FAILURE } else { colour(0) }.filled();
            chart.draw_series([Rectangle::new([(1.0, bottom), (*ratio, top)], style)])?;
            let (x, y) = chart.backend_coord(&(ratio.max(1.0), top));
            area.draw(&Text::new(units::times(*ratio), (x + 6, y + 3), FONT))?;
            area.draw(&Text::new(*name, (0, y + 3), FONT))?;
        }
        Ok(())
    })
}
