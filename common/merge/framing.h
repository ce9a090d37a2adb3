/* Framing combines the lens profile, straightening and the correction of converging verticals.  It
 * is one mapping, from the result's pixels to the reference frame's.  */
#pragma once

#include "lens/profile.h"

typedef struct
{
  gdouble homography[9]; /* from the result to the undistorted reference frame */
  gboolean has_profile;
  LatLensProfile profile;   /* from there to the frame itself */
  gfloat centre[2], radius; /* of the frame, in pixels */
} LatFraming;

/* Maps COUNT positions, in place, from the result to the reference frame.  */
void lat_framing_map (const LatFraming *framing, gfloat *xs, gfloat *ys, gint count);

/* Sets the homography that turns and tilts the picture about the centre of AREA (left, top, width,
 * height).  Then shrinks AREA until it has no empty corners.  */
void lat_framing_fit (LatFraming *framing, gdouble angle_degrees, gdouble tilt_degrees,
                      gint area[4]);

/* Returns a new plane: PLANE after the framing.  PLANE covers WIDTH by HEIGHT pixels of the
 * frame.  */
LatPlane *lat_framing_apply (const LatFraming *framing, const LatPlane *plane, gint width,
                             gint height);

/* Reads the option "area" into SHARES: left, top, right and bottom.  An empty TEXT leaves them
 * alone.  */
gboolean lat_area_parse (const gchar *text, gdouble shares[4], GError **error);
