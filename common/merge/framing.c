#include "merge/framing.h"

#include "base/parallel.h"
#include "merge/align/geometry.h"
#include "settings/text.h"

/* The focal length that is assumed for a tilt, as a share of the diagonal: 28 mm on full frame.  */
#define FOCAL_SHARE 0.65
#define PLACES_A_SIDE 33
#define OVERHANG 0.01f /* of a pixel, for rounding */

LAT_VECTORISED void
lat_framing_map (const LatFraming *framing, gfloat *restrict xs, gfloat *restrict ys, gint count)
{
  const gfloat centre_x = framing->centre[0], centre_y = framing->centre[1],
               per_point = (LAT_PROFILE_POINTS - 1) / (LAT_PROFILE_REACH * framing->radius);
  gfloat h[9];

  for (gint k = 0; k < 9; k++)
    h[k] = (gfloat) framing->homography[k];
  for (gint i = 0; i < count; i++)
    {
      const gfloat x = xs[i], y = ys[i], near = 1 / lat_max (h[6] * x + h[7] * y + h[8], 0.01f);

      xs[i] = (h[0] * x + h[1] * y + h[2]) * near;
      ys[i] = (h[3] * x + h[4] * y + h[5]) * near;
    }
  for (gint start = 0; framing->has_profile && start < count; start += LAT_SPAN)
    {
      const gint length = MIN (count - start, LAT_SPAN);
      gfloat stretch[LAT_SPAN], *restrict x = xs + start, *restrict y = ys + start;

      for (gint i = 0; i < length; i++)
        stretch[i]
            = per_point * sqrtf (lat_square (x[i] - centre_x) + lat_square (y[i] - centre_y));
      lat_lookup_all (framing->profile.stretch, LAT_PROFILE_POINTS, stretch, length);
      for (gint i = 0; i < length; i++)
        {
          x[i] = centre_x + stretch[i] * (x[i] - centre_x);
          y[i] = centre_y + stretch[i] * (y[i] - centre_y);
        }
    }
}

/* Whether the rim of AREA, shrunk about its middle to SCALE, comes from within AREA.  */
static gboolean
fits (const LatFraming *framing, const gint area[4], gfloat scale)
{
  const gfloat half[] = { (gfloat) (area[2] - 1) / 2, (gfloat) (area[3] - 1) / 2 },
               middle[] = { (gfloat) area[0] + half[0], (gfloat) area[1] + half[1] };
  gboolean inside = TRUE;

  for (gint i = 0; i < 4 * PLACES_A_SIDE; i++)
    {
      const gint place = i / 4;
      const gfloat along = 2 * (gfloat) place / (PLACES_A_SIDE - 1) - 1, side = i & 2 ? 1 : -1;
      gfloat x = middle[0] + scale * half[0] * (i & 1 ? along : side),
             y = middle[1] + scale * half[1] * (i & 1 ? side : along);

      lat_framing_map (framing, &x, &y, 1);
      inside &= fabsf (x - middle[0]) <= half[0] + OVERHANG
                && fabsf (y - middle[1]) <= half[1] + OVERHANG;
    }
  return inside;
}

void
lat_framing_fit (LatFraming *framing, gdouble angle_degrees, gdouble tilt_degrees, gint area[4])
{
  const gdouble angle = angle_degrees * G_PI / 180, tilt = tilt_degrees * G_PI / 180,
                x = area[0] + (area[2] - 1) / 2.0, y = area[1] + (area[3] - 1) / 2.0;
  gdouble *warp = framing->homography;
  gfloat low = 0, high = 1;

  /* The view of a camera that is tilted back to level, shifted so that the middle stays.  */
  lat_warp_chain ((gdouble[]){ 1, 0, -x, 0, 1, -y, 0, 0, 1 },
                  (gdouble[]){ 1, 0, 0, 0, cos (tilt), 0, 0,
                               -sin (tilt) / (2 * FOCAL_SHARE * framing->radius), 1 },
                  warp);
  lat_warp_chain (warp,
                  (gdouble[]){ cos (angle), -sin (angle), x, sin (angle), cos (angle), y, 0, 0, 1 },
                  warp);
  if (fits (framing, area, 1))
    return;
  while (high - low > 1e-5f)
    *(fits (framing, area, (low + high) / 2) ? &low : &high) = (low + high) / 2;
  for (gint axis = 0; axis < 2; axis++)
    {
      const gint cut = MIN ((gint) ceilf ((1 - low) * (gfloat) (area[2 + axis] - 1) / 2),
                            (area[2 + axis] - 1) / 2);

      area[axis] += cut;
      area[2 + axis] -= 2 * cut;
    }
}

typedef struct
{
  const LatFraming *framing;
  const LatPlane *in;
  LatPlane *out;
  gfloat across, down; /* pixels of the frame to one of the plane */
} Applying;

static void
apply_to_row (gpointer data, gint y)
{
  const Applying *job = data;
  const gint width = job->out->width;
  g_autofree gfloat *xs = g_new (gfloat, width), *ys = g_new (gfloat, width);

  for (gint x = 0; x < width; x++)
    {
      xs[x] = ((gfloat) x + 0.5f) * job->across - 0.5f;
      ys[x] = ((gfloat) y + 0.5f) * job->down - 0.5f;
    }
  lat_framing_map (job->framing, xs, ys, width);
  for (gint x = 0; x < width; x++)
    lat_plane_row (job->out, y)[x] = lat_plane_sample (job->in, (xs[x] + 0.5f) / job->across - 0.5f,
                                                       (ys[x] + 0.5f) / job->down - 0.5f);
}

LatPlane *
lat_framing_apply (const LatFraming *framing, const LatPlane *plane, gint width, gint height)
{
  Applying job
      = { framing, plane, lat_plane_new_like (plane), (gfloat) width / (gfloat) plane->width,
          (gfloat) height / (gfloat) plane->height };

  lat_parallel_for (plane->height, (gsize) 4 * plane->width, apply_to_row, &job);
  return job.out;
}

gboolean
lat_area_parse (const gchar *text, gdouble shares[4], GError **error)
{
  g_auto (GStrv) words = g_strsplit_set (text, " \t\n;", -1);
  gdouble read[4] = { 0 };
  gboolean sound = TRUE;
  gint count = 0;

  for (gchar **word = words; sound && *word; word++)
    if (**word)
      sound = count < 4 && lat_text_to_number (*word, &read[count++]);
  if (sound && count == 0)
    return TRUE;
  for (gint axis = 0; axis < 2; axis++)
    sound &= read[axis] >= 0 && read[axis] < read[2 + axis] && read[2 + axis] <= 1;
  if (!sound)
    return lat_fail (
        error, LAT_ERROR_OPTION, _ ("'%s' cannot be '%.80s'. Allowed: %s."), "area", text,
        _ ("LEFT TOP RIGHT BOTTOM, each from 0 to 1, with LEFT below RIGHT and TOP below BOTTOM"));
  memcpy (shares, read, sizeof read);
  return TRUE;
}
