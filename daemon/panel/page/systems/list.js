// The systems that bring something of their own to the page, by their table in the ship file. Each is loaded
// only on a ship that has it. Any other system is shown from its declaration alone.
//
// A `scene` is { plan, status, alerts }, where `alerts` has each monitor's worst. A module may export:
//   styles                   the address of its style sheet
//   card(system, scene)      in place of the usual cards
//   lead(system, scene)      a card above the side view, for what cannot wait
//   light(system, scene)     a sign in the head of the side view
//   beforeSailing(system, scene)   a sentence for whoever is about to go to sea, or nothing
//   hull(system)             the sort of ship to draw: "tanker" or "passenger"
//   room, sign               how the side view draws each of its monitors: see side-view/drawing.js
//   soundOf(system, alertId) a sound's name, in place of that of the alert's priority
//   gistOf(system, alertId, scene)   fewer words for an alert's row until it is opened, or nothing
//   view                     a whole page: { title, icon, make }. `icon` is an SVG path on a grid of 24, and
//                            make(plan, system) gives { element, show(status) }

export const OWN = {
  spaces: () => import("./ingress.js"),
  doors: () => import("./doors.js"),
  stability: () => import("./stability/index.js"),
  odme: () => import("./odme.js"),
};
