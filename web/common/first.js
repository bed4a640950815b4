// A plain script, run before the first paint, so that a reload at night never flashes another palette.
try {
  document.documentElement.dataset.palette = localStorage.getItem("palette") ?? "dusk";
  document.documentElement.style.setProperty("--brightness", localStorage.getItem("brightness") ?? 1);
} catch {
  document.documentElement.dataset.palette = "dusk";
}
