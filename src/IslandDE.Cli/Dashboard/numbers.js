// Figures as people read them, in every locale alike.

const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });

export const whole = (count) => count.toLocaleString("en-US");

export const short = (count) => compact.format(count).replace("K", "k").replace("B", "G");

export const error = (value) => (value === 0 ? "0" : value.toExponential(2));

export function value(number) {
  const rounded = Number(number.toPrecision(7));
  return rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e7) ? rounded.toExponential() : String(rounded);
}

export function duration(seconds) {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172800 ? `${(seconds / 3600).toFixed(1)} h` : `${(seconds / 86400).toFixed(1)} days`;
}

export const clock = (time) => new Date(time).toLocaleTimeString("en-GB");

export const sum = (items, of) => items.reduce((total, item) => total + of(item), 0);
