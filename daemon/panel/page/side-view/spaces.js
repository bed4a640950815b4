// A space: its water against its alarm marks, and the caption under the keel that says the same in words.

import { h, svg } from "/common/dom.js";
import { brief, number, UNKNOWN } from "/common/format.js";
import { mark } from "/common/marks.js";

// To scale, the marks would lie in the bilge. So the main alarm's is drawn at this share of the height.
const MAIN_MARK_SHARE = 0.6;

const isDoubtful = (space, state) =>
  state.main_wet === null || (space.pre_alarm_m !== null && state.pre_wet === null);

function heightOf(space, level) {
  const share = Math.max(level, 0) / space.main_alarm_m;
  return share <= 1 ? share * MAIN_MARK_SHARE : 1 - (1 - MAIN_MARK_SHARE) / share ** 1.5;
}

// A switch tells only that the water has reached it.
function levelOf(space, state) {
  if (space.level) return state.level_m ?? 0;
  return state.main_wet ? space.main_alarm_m * 1.12 : state.pre_wet ? space.pre_alarm_m * 1.35 : 0;
}

export function spaceBox({ space, state, alert }, { x, y, width, height }, rem) {
  const yOf = (level) => y + height * (1 - heightOf(space, level));
  const surface = yOf(levelOf(space, state));
  const hasFigures = width > rem * 4.2 && height > rem * 4;
  const alarmMark = (level, isWet) =>
    level !== null && [
      svg("path.alarm-mark", {
        class: isWet && !state.overridden && "wet",
        d: `M${x} ${yOf(level)}h${width}`,
      }),
      hasFigures && tag(`${brief(level)} m`, x + width / 2, yOf(level), rem),
    ];
  return svg(
    "g.space",
    { "data-key": space.name, class: alert?.priority },
    svg("rect.room", { x, y, width, height }),
    isDoubtful(space, state) && svg("rect", { x, y, width, height, fill: "url(#unknown)" }),
    svg("rect.water", { x, y: surface, width, height: y + height - surface }),
    alarmMark(space.pre_alarm_m, state.pre_wet),
    alarmMark(space.main_alarm_m, state.main_wet),
    svg("rect.walls", { x: x + 1, y: y + 1, width: Math.max(width - 2, 1), height: height - 2 }),
  );
}

function tag(text, x, y, rem) {
  const [width, height] = [(text.length * 0.42 + 0.5) * rem, rem];
  return svg(
    "g.tag",
    svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 3 }),
    svg("text", { x, y }, text),
  );
}

function reading(space, state) {
  if (space.level) return state.level_m === null ? UNKNOWN : [number(state.level_m, 2), h("small", " m")];
  if (state.main_wet) return space.pre_alarm_m === null ? "Wet" : "High";
  if (state.pre_wet) return "Wet";
  return isDoubtful(space, state) ? UNKNOWN : "Dry";
}

export function spaceCaption({ space, state, alert }, { left, top, width }) {
  const style = `left: ${left}px; top: ${top}px; width: ${width}px`;
  const remark = state.overridden ? "Override" : isDoubtful(space, state) && "Fault";
  return h(
    "li",
    { "data-key": space.name, class: alert?.priority, style, title: space.label },
    h("b", reading(space, state)),
    h("span", space.label),
    remark && h("em", remark),
  );
}

export function spaceMark(alert, { x, y, width, height }, rem) {
  const size = Math.max(Math.min(rem * 2.4, width * 0.6, height * 0.3), rem * 1.3);
  const place = { x: x + (width - size) / 2, y: y + size * 0.18, width: size, height: size };
  return mark(alert.priority, alert.state, { ...place, style: `width: ${size}px; height: ${size}px` });
}
