/** Three significant digits, or the whole number. */
function formatFigure(figure) {
  const digits = Math.abs(figure) < 10 ? 2 : figure < 100 ? 1 : 0;
  return figure.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

module.exports = { formatFigure };
