(define frames '("1.jpg" "2.jpg" "3.jpg"))

(define (signature name)
  (let* ((info (gimp-procedural-db-proc-info name))
         (types (lambda (ask count)
                  (let loop ((n (- count 1)) (found '()))
                    (if (< n 0) found (loop (- n 1) (cons (car (ask name n)) found)))))))
    (list (types gimp-procedural-db-proc-arg (list-ref info 6))
          (types gimp-procedural-db-proc-val (list-ref info 7)))))

; 0 is an integer, 4 a string, 9 strings, 13 an image, 14 a layer and 16 a drawable.
(for-each
 (lambda (released)
   (claim (string-append (car released) " has its released signature")
          (equal? (signature (car released)) (cdr released))))
 '(("plug-in-hdr-merge-files" (0 0 9 4) (13 14))
   ("plug-in-hdr-merge" (0 13 16 4) (14))
   ("plug-in-hdr-remove-flare" (0 13 16 4) (14))
   ("plug-in-hdr-tone-map" (0 13 16 4 4) (14))
   ("plug-in-hdr-desaturate-highlights" (0 13 16 4) (14))
   ("plug-in-hdr-batch" (0 4 4 4) (0 0))
   ("plug-in-hdr-describe" (0 4) (4))
   ("file-hdr-radiance-load" (0 4 4) (13))
   ("file-hdr-radiance-save" (0 13 16 4 4 4) ())
   ("file-hdr-logluv-load" (0 4 4) (13))
   ("file-hdr-logluv-save" (0 13 16 4 4) ())
   ("file-hdr-pfm-save" (0 13 16 4 4) ())))

(claim "describe lists the operators and their keys"
       (and (contains? (car (plug-in-hdr-describe RUN-NONINTERACTIVE "")) "mantiuk08")
            (contains? (car (plug-in-hdr-describe RUN-NONINTERACTIVE "Drago")) "bias=0.85")))

(define hdr (merge-files frames "reference=2 crop=no save-response=curve.txt"))
(define image (image-of hdr))
(claim "files merge into one layer of linear floats above 1"
       (and (= (car (gimp-image-get-precision image)) PRECISION-FLOAT-LINEAR)
            (= (count-layers image) 1) (> (sample hdr 200 100 0) 1)))
(claim "the layer keeps a report" (contains? (parasite-text hdr "latitude-report") "3.jpg: +"))
(claim "the reference frame's tags carry over" (contains? (car (gimp-image-get-metadata image)) "ExposureTime"))
(claim "PNG and 16-bit TIFF frames give the same merge"
       (same-picture? hdr (merge-files '("3.png" "1.tif" "2.png") "reference=3 crop=no response-file=curve.txt") 0.06))

(define toned (tone-map hdr "auto" ""))
(claim "Tone Map adds a layer above its source and leaves that alone"
       (and (equal? (layers image) (list toned hdr)) (< (sample toned 200 100 0) 1.001) (> (sample hdr 200 100 0) 1)))
(save-layer (tone-map hdr "auto" "output=image") "scripted.png")
(claim "output=image leaves the first image alone" (= (count-layers image) 2))

(gimp-layer-set-offsets hdr 30 20)
(gimp-layer-add-alpha hdr)
(gimp-image-select-rectangle image CHANNEL-OP-REPLACE 30 20 150 300)
(define part (tone-map hdr "reinhard" "key=0,25"))
(claim "offsets, alpha and the selection are honoured"
       (and (equal? (gimp-drawable-offsets part) '(30 20)) (= (sample part 149 100 3) 1)
            (< (sample part 149 100 0) 1.001) (= (sample part 150 100 0) (sample hdr 150 100 0))))
(gimp-selection-none image)

(define cleaned (remove-flare hdr "flare-layer=yes limit=0.3 save-spread=lens.txt"))
(define flare (list-ref (layers image) (- (count-layers image) 2)))
(claim "the flare layer and the result add up to the source"
       (near? (+ (sample cleaned 5 230 0) (sample flare 5 230 0)) (sample hdr 5 230 0) 0.0001))
(claim "highlights lose their colour"
       (let ((pale (desaturate hdr "threshold=0 power=0.25 amount=1 peak=50")))
         (near? (sample pale 200 100 0) (sample pale 200 100 2) 0.001)))

(define stack (open-as-layers '("1.png" "2.png" "3.png")))
(define stacked (merge-layers stack "reference=2 crop=no keep-frames=yes"))
(claim "layers merge as files do, on top, raising the precision"
       (and (= (top-layer stack) stacked) (= (count-layers stack) 7) (same-picture? stacked hdr 0.06)
            (= (car (gimp-image-get-precision stack)) PRECISION-FLOAT-LINEAR)))
(claim "aligned frames merge again to the same picture"
       (same-picture? stacked (merge-layers stack "reference=2 align=none") 0.06))

(define painted (open-as-layers '("1.png" "2.png" "3.png")))
(define middle (cadr (layers painted)))
(gimp-image-select-rectangle painted CHANNEL-OP-REPLACE 130 125 40 30)
(gimp-drawable-edit-fill middle FILL-FOREGROUND)
(gimp-selection-grow painted 3)
(gimp-selection-invert painted)
(gimp-layer-add-mask middle (car (gimp-layer-create-mask middle ADD-MASK-SELECTION)))
(gimp-selection-none painted)
(claim "a layer mask takes a blot out of the reference frame"
       (near? (sample (merge-layers painted "reference=2 crop=no") 150 140 1) (sample hdr 150 140 1) 0.15))

(define grey (open-image "2.png"))
(gimp-image-convert-grayscale grey)
(claim "a grey 8-bit image stays grey"
       (= (car (gimp-drawable-is-gray (tone-map (top-layer grey) "durand" "expand=blend"))) TRUE))

(define reopened (begin (save-layer toned "kept.xcf") (open-image "kept.xcf")))
(claim "settings survive an XCF file"
       (contains? (parasite-text (top-layer reopened) "latitude-settings") "options=operator=auto"))

(claim "the batch counts what it wrote"
       (equal? (plug-in-hdr-batch RUN-NONINTERACTIVE "card" "out" "format=png merge.reference=2 merge.crop=no") '(1 0)))
