// A space in the side view: its water against its depth, and the caption under the keel that says it in words.

import { h, svg } from "/common/dom.js";
import { brief, number, UNKNOWN } from "/common/format.js";
import { mark } from "/common/marks.js";

// Where the ship file gives no depth, the main alarm is drawn at this share of the height.
const MAIN_MARK_SHARE = 0.25;
const LEAST_WATER_PX = 3;
// Slower than this, the level would not move by its last digit in two minutes.
const LEAST_RISE_M_PER_MIN = 0.005;

export const isDoubtful = (space, state) =>
  state.main_wet === null ||
  (space.pre_alarm_m !== null && state.pre_wet === null) ||
  (Boolean(space.level) && state.level_m === null);

// 1 while it rises, -1 while it falls, and 0 while it is steady or unknown.
export const tendencyOf = ({ rise_m_per_min: rise }) =>
  Math.abs(rise) >= LEAST_RISE_M_PER_MIN ? Math.sign(rise) : 0;

// Red is kept for water, so that a flooded space stands out from those that have only lost their sensors.
export const isFlooded = (alert) => /\.(pre|main)_alarm$/.test(alert?.id);
const lookOf = (space, state, alert) => (isFlooded(alert) ? alert.priority : isDoubtful(space, state) && "blind");

function shareOf(space, level) {
  if (space.depth_m) return Math.min(Math.max(level / space.depth_m, 0), 1);
  const share = Math.max(level, 0) / space.main_alarm_m;
  return share <= 1 ? share * MAIN_MARK_SHARE : 1 - (1 - MAIN_MARK_SHARE) / share ** 0.33;
}

// A switch tells only that the water has reached it. A gauge that is lost leaves the water where it was last seen.
function levelOf(space, state) {
  const bySwitch = state.main_wet ? space.main_alarm_m : state.pre_wet ? space.pre_alarm_m : 0;
  return Math.max(state.level_m ?? state.last_level_m ?? 0, bySwitch);
}

export function box({ space, state, alert }, { x, y, width, height }, rem) {
  const floor = y + height - 2;
  const yOf = (level) => floor - (height - 2) * shareOf(space, level);
  const surface = Math.min(yOf(levelOf(space, state)), floor - (state.pre_wet ? LEAST_WATER_PX : 0));
  const alarmMark = (level, isWet) =>
    level !== null &&
    svg("path.alarm-mark", { class: isWet && !state.overridden && "wet", d: `M${x} ${yOf(level)}h${width}` });
  const hasRoom = width > rem * 2.6 && height > rem * 4.5;
  return svg(
    "g.space",
    { "data-key": space.name, class: lookOf(space, state, alert) },
    svg("rect.room", { x, y, width, height }),
    svg("rect.water", { x, y: surface, width, height: y + height - surface }),
    isDoubtful(space, state) && svg("rect", { x, y, width, height, fill: "url(#unknown)" }),
    alarmMark(space.pre_alarm_m, state.pre_wet),
    alarmMark(space.main_alarm_m, state.main_wet),
    hasRoom && space.depth_m && svg("text.depth", { x: x + width / 2, y: y + rem }, `${brief(space.depth_m)} m`),
    svg("rect.walls", { x: x + 1, y: y + 1, width: Math.max(width - 2, 1), height: height - 2 }),
  );
}

export function levelInWords(space, state) {
  if (state.level_m !== null) {
    const { digits } = space.figures.find(({ field }) => field === "level_m");
    return [number(state.level_m, digits), h("small", " m")];
  }
  if (state.main_wet) return space.pre_alarm_m === null ? "Wet" : "High";
  if (state.pre_wet) return "Wet";
  return isDoubtful(space, state) ? UNKNOWN : "Dry";
}

export function caption({ space, state, alert }, { left, top, width }) {
  const style = `left: ${left}px; top: ${top}px; width: ${width}px`;
  const remark = state.overridden ? "Override" : isDoubtful(space, state) && "Fault";
  return h(
    "li",
    { "data-key": space.name, class: lookOf(space, state, alert), style, title: space.label },
    h("b", levelInWords(space, state), tendencyOf(state) > 0 && h("small", { title: "Rising" }, "▲")),
    h("span", space.label),
    remark && h("em", remark),
  );
}

export function badge(alert, { x, y, width, height }, rem) {
  if (!isFlooded(alert)) return null;
  const size = Math.max(Math.min(rem * 2.4, width * 0.6, height * 0.3), rem * 1.3);
  const place = { x: x + (width - size) / 2, y: y + (height - size) * 0.38, width: size, height: size };
  return mark(alert.priority, alert.state, { ...place, style: `width: ${size}px; height: ${size}px` });
}
