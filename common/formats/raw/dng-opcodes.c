/* Parses a DNG's opcode lists, which are big-endian whatever the file's byte order.  */
#include "formats/raw/dng.h"

enum
{
  WARP_RECTILINEAR = 1,
  FIX_VIGNETTE_RADIAL = 3,
  MAP_POLYNOMIAL = 8,
  GAIN_MAP = 9,
  OPTIONAL = 1
};

#define MOST_GAIN 64
#define LAST_NODE (LAT_SHADING_SIDE - 1)

/* Reading past the end gives zeros, and sets OVERRUN.  */
typedef struct
{
  const guint8 *at;
  gsize left;
  gboolean overrun;
} Cursor;

static guint32
next_long (Cursor *cursor)
{
  guint32 value = 0;

  cursor->overrun |= cursor->left < sizeof value;
  if (cursor->overrun)
    return 0;
  memcpy (&value, cursor->at, sizeof value);
  cursor->at += sizeof value;
  cursor->left -= sizeof value;
  return GUINT32_FROM_BE (value);
}

static gdouble
next_double (Cursor *cursor)
{
  const guint64 high = next_long (cursor), bits = high << 32 | next_long (cursor);
  gdouble value;

  memcpy (&value, &bits, sizeof value);
  cursor->overrun |= !(fabs (value) < 1e6);
  return cursor->overrun ? 0 : value;
}

void
lat_opcodes_init (LatOpcodes *opcodes)
{
  *opcodes = (LatOpcodes){ 0 };
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < LAT_SHADING_SIDE * LAT_SHADING_SIDE; i++)
      opcodes->shading.gains[c][i / LAT_SHADING_SIDE][i % LAT_SHADING_SIDE] = 1;
}

static void
shade (LatOpcodes *opcodes, gint c, gint x, gint y, gfloat gain)
{
  opcodes->shading.present = TRUE;
  opcodes->shading.gains[c][y][x]
      = lat_clamp (opcodes->shading.gains[c][y][x] * gain, 1.0f / MOST_GAIN, MOST_GAIN);
}

static gboolean
read_warp (LatOpcodes *opcodes, Cursor *cursor, const LatSensor *sensor)
{
  const guint32 n_planes = next_long (cursor);
  LatLens lens;

  if (n_planes != 1 && n_planes != 3)
    return FALSE;
  for (guint c = 0; c < 3; c++)
    for (gint k = 0; k < 6; k++)
      *(k < 4 ? &lens.radial[c][k] : &lens.tangential[c][k - 4])
          = c < n_planes ? next_double (cursor)
            : k < 4      ? lens.radial[0][k]
                         : lens.tangential[0][k - 4];
  for (gint axis = 0; axis < 2; axis++)
    lens.centre[axis] = next_double (cursor) * ((axis ? sensor->height : sensor->width) - 1);
  lens.radius = fmax (hypot (fmax (lens.centre[0], sensor->width - 1 - lens.centre[0]),
                             fmax (lens.centre[1], sensor->height - 1 - lens.centre[1])),
                      1);
  if (cursor->overrun)
    return FALSE;
  opcodes->lens = lens;
  opcodes->has_lens = TRUE;
  return TRUE;
}

static gboolean
read_vignette (LatOpcodes *opcodes, Cursor *cursor, const LatSensor *sensor)
{
  gdouble k[7];

  for (gint i = 0; i < 7; i++)
    k[i] = next_double (cursor);

  const gdouble unit = pow (sensor->width * fmax (k[5], 1 - k[5]), 2)
                       + pow (sensor->height * fmax (k[6], 1 - k[6]), 2);
  for (gint y = 0; !cursor->overrun && y <= LAST_NODE; y++)
    for (gint x = 0; x <= LAST_NODE; x++)
      {
        const gdouble r2 = (pow (sensor->width * ((gdouble) x / LAST_NODE - k[5]), 2)
                            + pow (sensor->height * ((gdouble) y / LAST_NODE - k[6]), 2))
                           / unit;

        for (gint c = 0; c < 3; c++)
          shade (
              opcodes, c, x, y,
              (gfloat) fmin (1 + r2 * (k[0] + r2 * (k[1] + r2 * (k[2] + r2 * (k[3] + r2 * k[4])))),
                             MOST_GAIN));
      }
  return !cursor->overrun;
}

typedef struct
{
  guint32 top, left, bottom, right, plane, n_planes, row_pitch, column_pitch, n_rows, n_columns;
  gdouble spacing[2], origin[2]; /* down, then across */
  guint32 n_map_planes;
  const guint8 *gains;
} GainMap;

static gfloat
gain_at (const GainMap *map, guint plane, gint x, gint y)
{
  const gfloat v
      = lat_clamp ((gfloat) (((gdouble) y / LAST_NODE - map->origin[0]) / map->spacing[0]), 0,
                   (gfloat) map->n_rows - 1),
      u = lat_clamp ((gfloat) (((gdouble) x / LAST_NODE - map->origin[1]) / map->spacing[1]), 0,
                     (gfloat) map->n_columns - 1);
  gfloat corners[4];

  for (guint k = 0; k < 4; k++)
    {
      const gsize row = MIN ((guint) v + k / 2, map->n_rows - 1),
                  column = MIN ((guint) u + k % 2, map->n_columns - 1);
      Cursor at = { map->gains
                        + 4
                              * ((row * map->n_columns + column) * map->n_map_planes
                                 + MIN (plane, map->n_map_planes - 1)),
                    4, FALSE };

      corners[k] = lat_clamp ((LatBits){ .bits = (gint32) next_long (&at) }.real, 1.0f / MOST_GAIN,
                              MOST_GAIN);
    }
  return lat_mix (lat_mix (corners[0], corners[1], u - floorf (u)),
                  lat_mix (corners[2], corners[3], u - floorf (u)), v - floorf (v));
}

/* How much of channel C's sites the map reaches.  */
static gfloat
share_of (const GainMap *map, const LatSensor *sensor, gint c)
{
  gint n_sites = 0, n_reached = 0;

  if (sensor->colours[0][0] < 0)
    return (gfloat) ((guint) c >= map->plane && (guint) c - map->plane < map->n_planes);
  for (guint k = 0; k < 4; k++)
    if (sensor->colours[k / 2][k % 2] == c)
      {
        n_sites++;
        n_reached += (map->row_pitch == 1 || map->top % 2 == k / 2)
                     && (map->column_pitch == 1 || map->left % 2 == k % 2);
      }
  return (gfloat) n_reached / (gfloat) MAX (n_sites, 1);
}

static gboolean
read_gain_map (LatOpcodes *opcodes, Cursor *cursor, const LatSensor *sensor)
{
  GainMap map;
  guint32 *const fields[]
      = { &map.top,      &map.left,      &map.bottom,       &map.right,  &map.plane,
          &map.n_planes, &map.row_pitch, &map.column_pitch, &map.n_rows, &map.n_columns };

  for (gsize k = 0; k < G_N_ELEMENTS (fields); k++)
    *fields[k] = next_long (cursor);
  for (gint k = 0; k < 4; k++)
    (k < 2 ? map.spacing : map.origin)[k % 2] = next_double (cursor);
  map.n_map_planes = next_long (cursor);
  map.gains = cursor->at;

  const gdouble n_gains = (gdouble) map.n_rows * map.n_columns * map.n_map_planes;
  if (cursor->overrun || n_gains == 0 || 4 * n_gains > (gdouble) cursor->left)
    return FALSE;
  for (gint c = 0; c < 3; c++)
    {
      const gfloat share = share_of (&map, sensor, c);

      for (gint i = 0; share > 0 && i < LAT_SHADING_SIDE * LAT_SHADING_SIDE; i++)
        shade (opcodes, c, i % LAT_SHADING_SIDE, i / LAT_SHADING_SIDE,
               powf (gain_at (&map, sensor->colours[0][0] < 0 ? c - map.plane : 0,
                              i % LAT_SHADING_SIDE, i / LAT_SHADING_SIDE),
                     share));
    }
  return TRUE;
}

gboolean
lat_opcodes_parse (LatOpcodes *opcodes, GBytes *bytes, const LatSensor *sensor)
{
  Cursor list = { g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), FALSE };

  for (guint32 count = next_long (&list); count > 0; count--)
    {
      const guint32 id = next_long (&list), version G_GNUC_UNUSED = next_long (&list),
                    flags = next_long (&list), size = next_long (&list);
      Cursor body = { list.at, size, FALSE };

      if (list.overrun || size > list.left)
        return FALSE;
      list.at += size;
      list.left -= size;
      if (id != WARP_RECTILINEAR && id != FIX_VIGNETTE_RADIAL && id != GAIN_MAP)
        opcodes->unknown = (flags & OPTIONAL) || (id == MAP_POLYNOMIAL && opcodes->lossy)
                               ? opcodes->unknown
                               : id;
      else if (!(id == WARP_RECTILINEAR ? read_warp (opcodes, &body, sensor)
                 : id == GAIN_MAP       ? read_gain_map (opcodes, &body, sensor)
                                        : read_vignette (opcodes, &body, sensor)))
        return FALSE;
    }
  return !list.overrun;
}
