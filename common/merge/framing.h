/* Framing: the lens profile, straightening and converging verticals, as one mapping from the
 * result's pixels to the reference frame's.  It is the first link of the one resampling.  */
#pragma once

#include "lens/profile.h"

typedef struct
{
  gdouble homography[9]; /* from the result to the undistorted reference frame */
  gboolean has_profile;
  LatLensProfile profile;   /* from there to the frame itself */
  gfloat centre[2], radius; /* of the frame, in pixels */
} LatFraming;

/* Takes COUNT places, in place, from the result to the reference frame.  */
void lat_framing_map (const LatFraming *framing, gfloat *xs, gfloat *ys, gint count);

/* Sets the homography, which turns the picture about the middle of AREA.  Then shrinks AREA, as
 * left, top, width and height, until all of it comes from within what it was.  */
void lat_framing_fit (LatFraming *framing, gdouble angle_degrees, gdouble tilt_degrees,
                      gint area[4]);

/* A new plane: PLANE, which is stretched over WIDTH by HEIGHT pixels of the frame, as it is framed.
 */
LatPlane *lat_framing_apply (const LatFraming *framing, const LatPlane *plane, gint width,
                             gint height);

/* Reads the option "area" into SHARES: left, top, right and bottom.  An empty TEXT leaves them
 * alone.  */
gboolean lat_area_parse (const gchar *text, gdouble shares[4], GError **error);
