/* Opening and exporting the HDR formats that GIMP gets wrong.  */
#include "procedure.h"

#include "caller.h"
#include "images.h"

typedef struct
{
  LatFileType type;
  LatFormat format;
} Handler;

typedef struct
{
  gboolean xyze, flat;
} ExportSettings;

static const LatParam radiance_params[]
    = { LAT_PARAM (BOOL, ExportSettings, xyze, "xyze", .label = "XYZE",
                   .tooltip = "Store CIE XYZ, not RGB"),
        LAT_PARAM (BOOL, ExportSettings, flat, "flat", .label = "Flat",
                   .tooltip = "Store without run-length coding"),
        LAT_PARAM_END };

static const LatTable radiance_table
    = { .name = "radiance", .params = radiance_params, .size = sizeof (ExportSettings) };

/* A TIFF's magic bytes do not reveal LogLuv, so this loader receives every TIFF.  It passes the
 * ordinary ones on to GIMP's own loader.  */
static gboolean
pass_to_gimp (LatCall *call, GError **error)
{
  LatImage image = lat_host_open (call->paths->pdata[0], call->mode, TRUE, error);

  if (image == LAT_NONE)
    return FALSE;

  g_autoptr (GArray) layers = lat_image_layers (image, LAT_NONE);
  if (layers->len == 0)
    return lat_fail_read (error, call->paths->pdata[0], _ ("it has no layers"));
  call->layer = g_array_index (layers, LatItem, 0);
  return TRUE;
}

static gboolean
load (LatCall *call, GError **error)
{
  const gboolean logluv
      = ((const Handler *) call->procedure->file_type)->format == LAT_FORMAT_LOGLUV;
  const gchar *path = call->paths->pdata[0];
  g_autofree gchar *name = g_filename_display_basename (path);
  LatHeader header;
  LatStage stage;

  if (logluv)
    {
      lat_header_read (path, &header, NULL);
      if (header.format != LAT_FORMAT_LOGLUV)
        return pass_to_gimp (call, error);
    }
  gimp_progress_init (name);

  g_autoptr (LatPicture) picture = (logluv ? lat_logluv_load : lat_radiance_load) (path, error);
  if (picture)
    call->layer = lat_image_new_with_layer (&picture->source, GIMP_RGB, FALSE, name,
                                            lat_stage (&stage, 0.3, 1, NULL), error);
  if (!picture || call->layer == LAT_NONE)
    return FALSE;
  if (logluv)
    lat_image_adopt_file_metadata (gimp_item_get_image (call->layer),
                                   &(LatProvenance){ .tags_from = path }, &picture->source);
  gimp_image_undo_enable (gimp_item_get_image (call->layer));
  return TRUE;
}

static gboolean
save (LatCall *call, GError **error)
{
  const gchar *path = call->paths->pdata[0];
  g_autofree gchar *folded = g_ascii_strdown (path, -1), *name = g_filename_display_basename (path);
  g_autoptr (LatSettings) settings = lat_settings_parse (
      &radiance_table, NULL, call->mode == GIMP_RUN_NONINTERACTIVE ? call->texts[0] : "", error);
  LatExport how = { .format = ((const Handler *) call->procedure->file_type)->format };
  LatStage stage;

  if (!settings)
    return FALSE;
  if (call->drawables->len == 0)
    return lat_check_layer (call->image, LAT_NONE, error);
  how.flat = ((ExportSettings *) settings->values)->flat;
  if (how.format == LAT_FORMAT_RGBE
      && (((ExportSettings *) settings->values)->xyze || g_str_has_suffix (folded, ".xyze")))
    how.format = LAT_FORMAT_XYZE;
  gimp_progress_init (name);

  g_autoptr (LatPicture) picture = lat_drawable_read (
      g_array_index (call->drawables, LatItem, 0), NULL, lat_stage (&stage, 0, 0.4, NULL), error);
  return picture
         && lat_image_export (call->image, &picture->source, path, how,
                              lat_stage (&stage, 0.4, 1, NULL), error);
}

static const Handler radiance
    = { { "hdr,rgbe,xyze", "0,string,#?RADIANCE,0,string,#?RGBE,0,string,#?", "image/vnd.radiance",
          TRUE, FALSE },
        LAT_FORMAT_RGBE };
static const Handler logluv
    = { { "logluv,tif,tiff", "0,string,II*\\0,0,string,MM\\0*", "image/tiff", FALSE, FALSE },
        LAT_FORMAT_LOGLUV };
static const Handler pfm
    = { { "pfm", NULL, "image/x-portable-floatmap", TRUE, FALSE }, LAT_FORMAT_PFM };
static const Handler exr = { { "exr", NULL, "image/x-exr", TRUE, TRUE }, LAT_FORMAT_EXR };

const LatProcedure lat_radiance_load_procedure = {
  .name = "file-hdr-radiance-load",
  .blurb = "Open a Radiance RGBE or XYZE picture",
  .help = "Reads flat and run-length files, and honours EXPOSURE, COLORCORR, PRIMARIES and the "
          "orientation.",
  .menu_label = N_ ("Radiance HDR (Latitude)"),
  .takes = LAT_TAKES_FILE_TO_OPEN,
  .results = { { LAT_VALUE_IMAGE, "image", "The new image", NULL } },
  .run = load,
  .file_type = &radiance.type,
};

const LatProcedure lat_radiance_save_procedure = {
  .name = "file-hdr-radiance-save",
  .blurb = "Export a Radiance RGBE or XYZE picture",
  .help = "Writes the drawable's linear light, labelled with its primaries. A name that ends in "
          ".xyze gives XYZE.",
  .menu_label = N_ ("Radiance HDR (Latitude)"),
  .takes = LAT_TAKES_FILE_TO_EXPORT,
  .texts = { { LAT_VALUE_TEXT, "options",
               "\"xyze=yes\" stores CIE XYZ, and \"flat=yes\" no runs; \"\" gives run-length RGBE",
               NULL } },
  .run = save,
  .file_type = &radiance.type,
};

const LatProcedure lat_logluv_load_procedure = {
  .name = "file-hdr-logluv-load",
  .blurb = "Open a LogLuv TIFF",
  .help
  = "Reads LogLuv and LogL files as linear float. Any other TIFF is passed to file-tiff-load.",
  .menu_label = N_ ("LogLuv TIFF (Latitude)"),
  .takes = LAT_TAKES_FILE_TO_OPEN,
  .results = { { LAT_VALUE_IMAGE, "image", "The new image", NULL } },
  .run = load,
  .file_type = &logluv.type,
};

const LatProcedure lat_logluv_save_procedure = {
  .name = "file-hdr-logluv-save",
  .blurb = "Export a LogLuv TIFF",
  .help = "Writes 32-bit LogLuv. gimp-file-save chooses this for a name that ends in .logluv; .tif "
          "stays with GIMP's own exporter.",
  .menu_label = N_ ("LogLuv TIFF (Latitude)"),
  .takes = LAT_TAKES_FILE_TO_EXPORT,
  .run = save,
  .file_type = &logluv.type,
};

const LatProcedure lat_pfm_save_procedure = {
  .name = "file-hdr-pfm-save",
  .blurb = "Export a portable float map",
  .help = "Writes the drawable's linear light as 32-bit floats, in sRGB's primaries.",
  .menu_label = N_ ("Portable float map (Latitude)"),
  .takes = LAT_TAKES_FILE_TO_EXPORT,
  .run = save,
  .file_type = &pfm.type,
};

const LatProcedure lat_exr_save_procedure = {
  .name = "file-hdr-exr-save",
  .blurb = "Export an OpenEXR picture",
  .help = "Writes the drawable's linear light as 32-bit floats, labelled with its primaries and "
          "with the camera and lens.",
  .menu_label = N_ ("OpenEXR (Latitude)"),
  .takes = LAT_TAKES_FILE_TO_EXPORT,
  .run = save,
  .file_type = &exr.type,
};
