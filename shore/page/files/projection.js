// Mercator's projection. `x` and `y` are in degrees of the equator, east and north.

const RADIANS = Math.PI / 180;
const POLE_Y = 165; // about 83.5 degrees of latitude
const FINEST_PIXEL_DEG = 0.002;
const CLOSEST_FIT_DEG = 50;

export const latOf = (y) => Math.atan(Math.sinh(y * RADIANS)) / RADIANS;
export const yOf = (lat) => Math.asinh(Math.tan(Math.max(Math.min(lat, 89), -89) * RADIANS)) / RADIANS;

// The same meridian, in the turn of the globe that is nearest to `near`.
export const beside = (lon, near) => lon - 360 * Math.round((lon - near) / 360);

export class View {
  x = 0;
  y = 20;
  pixelDeg = 1;
  width = 0;
  height = 0;

  pixelOf(x, y) {
    return [(x - this.x) / this.pixelDeg + this.width / 2, (this.y - y) / this.pixelDeg + this.height / 2];
  }

  pointOf({ lat, lon }) {
    return this.pixelOf(beside(lon, this.x), yOf(lat));
  }

  pan(right, down) {
    const reach = Math.max(POLE_Y - (this.height / 2) * this.pixelDeg, 0);
    this.x -= right * this.pixelDeg;
    this.y = Math.max(Math.min(this.y + down * this.pixelDeg, reach), -reach);
  }

  // The place at this pixel stays there.
  zoom(factor, left = this.width / 2, top = this.height / 2) {
    const [right, down] = [left - this.width / 2, top - this.height / 2];
    this.x += right * this.pixelDeg;
    this.y -= down * this.pixelDeg;
    this.pixelDeg = Math.min(Math.max(this.pixelDeg / factor, FINEST_PIXEL_DEG), 360 / this.width, 1);
    this.pan(right, down);
  }

  // It leaves out the widest stretch of longitude that has no position, wherever the date line is.
  fit(positions) {
    const lons = positions.map(({ lon }) => beside(lon, 0)).sort((a, b) => a - b);
    const gaps = lons.map((lon, at) => (lons[at + 1] ?? lons[0] + 360) - lon);
    const widest = Math.max(...gaps);
    const ys = positions.map(({ lat }) => yOf(lat));
    const [south, north] = [Math.min(...ys), Math.max(...ys)];
    const isWorld = !positions.length || widest < 60;
    this.x = isWorld ? 10 : lons[gaps.indexOf(widest)] + widest / 2 + 180;
    this.y = isWorld ? 20 : (south + north) / 2;
    const across = Math.max(360 - widest, CLOSEST_FIT_DEG) / this.width;
    this.pixelDeg = isWorld ? 1 : 1.4 * Math.max(across, (north - south) / this.height);
    this.zoom(1);
  }
}
