info:
  description: 'Whale abundance and its full covariance matrix from shore counts.


    A table is a list of row objects or an object of equal-length columns, or an uploaded CSV, TSV or
    xlsx file. A body may be sent with `Content-Encoding: gzip`. JSON as R''s jsonlite writes it is read
    too: `[4]` for a scalar, `{}` for NULL, and a bare value for a list of one. Nothing that a request
    sends is stored.


    Any option may also go in the query string, with dots for its sections and commas for a list: `?method=revised&night.factor=1.1&distance_breaks_km=1,2,3`.
    A name that is given twice must have the same value both times.'
  title: shorecount
  version: 1.2.0
servers:
- url: .
paths:
  /v1/trend:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Trend'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TrendRequest'
            example:
              seasons:
              - 2000
              - 2001
              - 2003
              - 2006
              estimates:
              - 16000
              - 16500
              - 17200
              - 19000
              matrix:
              - - 1200000
                - 400000
                - 400000
                - 450000
              - - 400000
                - 1300000
                - 420000
                - 470000
              - - 400000
                - 420000
                - 1500000
                - 500000
              - - 450000
                - 470000
                - 500000
                - 1900000
      summary: Fit a trend to correlated estimates
      description: 'Generalised least squares of log abundance on season. It takes the JSON answer of

        `/v1/covariance` or `/v1/record` as it is, and passes its warnings on. The example''s numbers

        are made up.'
      tags:
      - assessment
      security:
      - {}
      - token: []
  /v1/pbr:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Removal'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RemovalRequest'
            example:
              abundance: 19126
              cv: 0.071
              r_max: 0.062
              recovery_factor: 1
      summary: Find the potential biological removal
      description: From the 20th percentile of a log-normal estimate.
      tags:
      - assessment
      security:
      - {}
      - token: []
  /v1/census/estimate:
    post:
      parameters:
      - in: query
        name: format
        description: '`table` is separated by spaces, for R''s `read.table`. `iwc` is the block of abundances
          that the IWC''s gray whale trials read. By default `Accept` decides (application/json, text/csv
          or text/plain), and failing that it is `json`.'
        schema:
          type: string
          enum:
          - json
          - csv
          - table
          - iwc
        required: false
      responses:
        '200':
          description: OK
          headers:
            X-Warnings:
              description: The codes of the warnings, separated by commas. Absent if there are none. Only
                the JSON answer has their messages.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CensusEstimate'
            text/csv:
              schema:
                type: string
            text/plain:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CensusRequest'
            example:
              dataset: demo
              options:
                method: revised
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of `tables`. `demo`, a simulated
                    survey, is always there.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                options:
                  type: string
                  description: As JSON text.
      tags:
      - census
      summary: Estimate each season's abundance by the 1983 method
      description: 'Eqs. 1-12: daily totals, poor days and tails from a gamma model of timing, and the
        offshore correction, with a variance by the delta method and another from subsamples of the day.'
      security:
      - {}
      - token: []
  /v1/census/covariance:
    post:
      parameters:
      - in: query
        name: format
        description: '`table` is separated by spaces, for R''s `read.table`. `iwc` is the block of abundances
          that the IWC''s gray whale trials read. By default `Accept` decides (application/json, text/csv
          or text/plain), and failing that it is `json`.'
        schema:
          type: string
          enum:
          - json
          - csv
          - table
          - iwc
        required: false
      - in: query
        name: scale
        description: 'Of both the estimates and the matrix: whales, or their natural log.'
        schema:
          type: string
          default: natural
          enum:
          - natural
          - log
        required: false
      - in: query
        name: part
        description: What a `csv` or `table` answer holds. JSON holds both.
        schema:
          type: string
          default: matrix
          enum:
          - matrix
          - estimates
        required: false
      responses:
        '200':
          description: OK
          headers:
            X-Warnings:
              description: The codes of the warnings, separated by commas. Absent if there are none. Only
                the JSON answer has their messages.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Estimates'
            text/csv:
              schema:
                type: string
            text/plain:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CensusRequest'
            example:
              dataset: demo
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of `tables`. `demo`, a simulated
                    survey, is always there.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                options:
                  type: string
                  description: As JSON text.
      tags:
      - census
      summary: Give the census estimates and their matrix alone
      description: Takes what `/v1/census/estimate` takes, and answers as `/v1/covariance` does.
      security:
      - {}
      - token: []
  /v1/census/timing:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CensusTiming'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CensusRequest'
            example:
              dataset: demo
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of `tables`. `demo`, a simulated
                    survey, is always there.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                options:
                  type: string
                  description: As JSON text.
      summary: Fit the gamma model of timing to the daily totals
      description: Eqs. 4-10, day by day, with the test of whether the seasons differ. Needs no distances.
      tags:
      - census
      security:
      - {}
      - token: []
  /v1/census/visibility:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CensusVisibility'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CensusRequest'
            example:
              dataset: demo
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of `tables`. `demo`, a simulated
                    survey, is always there.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                options:
                  type: string
                  description: As JSON text.
      summary: Test which visibility classes lower the count
      description: 'Fits each season to all its days, and compares the residuals of the classes. Send
        effort that

        has not been screened for weather.'
      tags:
      - census
      security:
      - {}
      - token: []
  /v1/census/offshore:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CensusOffshoreCorrections'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CensusRequest'
            example:
              dataset: demo
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of `tables`. `demo`, a simulated
                    survey, is always there.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                options:
                  type: string
                  description: As JSON text.
      summary: Correct for whales that pass too far offshore
      description: 'Eqs. 2-3: the distances from shore, reclassified, against those from the air.'
      tags:
      - census
      security:
      - {}
      - token: []
  /v1/datasets:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DatasetList'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '412':
          $ref: '#/components/responses/PreconditionFailed'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      summary: List the datasets
      description: '`shorecount serve --dataset NAME=FOLDER` adds one. `demo-shifts` suits the N-mixture
        model. For

        the double count, its pod sizes are by default taken as recorded, and matched by score.'
      tags:
      - datasets
      security:
      - {}
      - token: []
  /v1/datasets/{name}/series:
    get:
      parameters:
      - in: query
        name: method
        description: The `method` option, if the estimator has one. By default `published`.
        schema:
          type: string
          enum:
          - published
          - revised
          - pooled
        required: false
      - in: query
        name: format
        description: '`table` is separated by spaces, for R''s `read.table`. `iwc` is the block of abundances
          that the IWC''s gray whale trials read. By default `Accept` decides (application/json, text/csv
          or text/plain), and failing that it is `json`.'
        schema:
          type: string
          enum:
          - json
          - csv
          - table
          - iwc
        required: false
      - in: query
        name: estimator
        description: Its options go in the query too, such as `night.factor=1.1`.
        schema:
          type: string
          default: double-count
          enum:
          - double-count
          - census
          - n-mixture
        required: false
      responses:
        '200':
          description: OK
          headers:
            X-Warnings:
              description: The codes of the warnings, separated by commas. Absent if there are none. Only
                the JSON answer has their messages.
              schema:
                type: string
            ETag:
              description: For `If-None-Match`.
              schema:
                type: string
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Series'
                - $ref: '#/components/schemas/CensusEstimate'
                - $ref: '#/components/schemas/NMixture'
            text/csv:
              schema:
                type: string
            text/plain:
              schema:
                type: string
        '304':
          description: The answer still has the ETag that `If-None-Match` gave.
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '412':
          $ref: '#/components/responses/PreconditionFailed'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      summary: Give a dataset's series
      description: 'What `/v1/series` answers for it or, with another `estimator`, what that one''s route
        answers.

        Each worker keeps its latest results.'
      tags:
      - datasets
      security:
      - {}
      - token: []
    parameters:
    - in: path
      name: name
      description: The dataset. `demo`, a simulated survey, is always there.
      example: demo
      required: true
      schema:
        type: string
        minLength: 1
  /v1/datasets/{name}/covariance:
    get:
      parameters:
      - in: query
        name: method
        description: The `method` option, if the estimator has one. By default `published`.
        schema:
          type: string
          enum:
          - published
          - revised
          - pooled
        required: false
      - in: query
        name: format
        description: '`table` is separated by spaces, for R''s `read.table`. `iwc` is the block of abundances
          that the IWC''s gray whale trials read. By default `Accept` decides (application/json, text/csv
          or text/plain), and failing that it is `json`.'
        schema:
          type: string
          enum:
          - json
          - csv
          - table
          - iwc
        required: false
      - in: query
        name: scale
        description: 'Of both the estimates and the matrix: whales, or their natural log.'
        schema:
          type: string
          default: natural
          enum:
          - natural
          - log
        required: false
      - in: query
        name: part
        description: What a `csv` or `table` answer holds. JSON holds both.
        schema:
          type: string
          default: matrix
          enum:
          - matrix
          - estimates
        required: false
      - in: query
        name: estimator
        description: Its options go in the query too, such as `night.factor=1.1`.
        schema:
          type: string
          default: double-count
          enum:
          - double-count
          - census
          - n-mixture
        required: false
      responses:
        '200':
          description: OK
          headers:
            X-Warnings:
              description: The codes of the warnings, separated by commas. Absent if there are none. Only
                the JSON answer has their messages.
              schema:
                type: string
            ETag:
              description: For `If-None-Match`.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Estimates'
            text/csv:
              schema:
                type: string
            text/plain:
              schema:
                type: string
        '304':
          description: The answer still has the ETag that `If-None-Match` gave.
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '412':
          $ref: '#/components/responses/PreconditionFailed'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      summary: Give a dataset's estimates and their matrix
      description: What `/v1/covariance` answers for it. Each worker keeps its latest results.
      tags:
      - datasets
      security:
      - {}
      - token: []
    parameters:
    - in: path
      name: name
      description: The dataset. `demo`, a simulated survey, is always there.
      example: demo
      required: true
      schema:
        type: string
        minLength: 1
  /v1/sensitivity:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Sensitivity'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SensitivityRequest'
            example:
              dataset: demo
              alternatives:
              - pair_distance_scale
              custom:
              - name: no night factor
                options:
                  night:
                    factor: 1
                    se: 0
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of `tables`. `demo`, a simulated
                    survey, is always there.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                calibration_fit:
                  type: string
                  description: A fit to use in place of the calibration table. As JSON text.
                options:
                  type: string
                  description: As JSON text.
                alternatives:
                  type: string
                  description: Named alternatives. By default those that bear on the baseline's method,
                    or none if there is `custom`. As JSON text.
                custom:
                  type: string
                  description: Your own. With the named ones they may number up to the limit `sensitivity_runs`,
                    by default 200. As JSON text.
      summary: Rerun the series under alternatives
      description: 'Gives each alternative''s percentage change in each season, and its change in trend.
        One that

        cannot be estimated is reported with its errors, and does not stop the others. `warnings` are

        the baseline''s, and name each such alternative.'
      tags:
      - sensitivity
      security:
      - {}
      - token: []
  /v1/series:
    post:
      parameters:
      - in: query
        name: format
        description: '`table` is separated by spaces, for R''s `read.table`. `iwc` is the block of abundances
          that the IWC''s gray whale trials read. By default `Accept` decides (application/json, text/csv
          or text/plain), and failing that it is `json`.'
        schema:
          type: string
          enum:
          - json
          - csv
          - table
          - iwc
        required: false
      responses:
        '200':
          description: OK
          headers:
            X-Warnings:
              description: The codes of the warnings, separated by commas. Absent if there are none. Only
                the JSON answer has their messages.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Series'
            text/csv:
              schema:
                type: string
            text/plain:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SeriesRequest'
            example:
              dataset: demo
              options:
                method: revised
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of `tables`. `demo`, a simulated
                    survey, is always there.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                calibration_fit:
                  type: string
                  description: A fit to use in place of the calibration table. As JSON text.
                options:
                  type: string
                  description: As JSON text.
      tags:
      - series
      summary: Estimate every season's abundance, and their covariance
      description: Runs all the steps. Seasons with paired data are corrected directly, and the others
        by the ratio. `csv` and `table` give a row a season. The example's `demo` is simulated; the example
        of `/v1/steps/screening` shows `tables`.
      security:
      - {}
      - token: []
  /v1/covariance:
    post:
      parameters:
      - in: query
        name: format
        description: '`table` is separated by spaces, for R''s `read.table`. `iwc` is the block of abundances
          that the IWC''s gray whale trials read. By default `Accept` decides (application/json, text/csv
          or text/plain), and failing that it is `json`.'
        schema:
          type: string
          enum:
          - json
          - csv
          - table
          - iwc
        required: false
      - in: query
        name: scale
        description: 'Of both the estimates and the matrix: whales, or their natural log.'
        schema:
          type: string
          default: natural
          enum:
          - natural
          - log
        required: false
      - in: query
        name: part
        description: What a `csv` or `table` answer holds. JSON holds both.
        schema:
          type: string
          default: matrix
          enum:
          - matrix
          - estimates
        required: false
      responses:
        '200':
          description: OK
          headers:
            X-Warnings:
              description: The codes of the warnings, separated by commas. Absent if there are none. Only
                the JSON answer has their messages.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Estimates'
            text/csv:
              schema:
                type: string
            text/plain:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EstimatorRequest'
            example:
              dataset: demo
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of `tables`. `demo`, a simulated
                    survey, is always there.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                calibration_fit:
                  type: string
                  description: A fit to use in place of the calibration table. As JSON text.
                options:
                  type: string
                  description: Those of the `estimator`. As JSON text.
                estimator:
                  type: string
                  description: The estimator of abundance.
      tags:
      - series
      summary: Give the estimates and their matrix alone
      description: Takes what `/v1/series` takes, or an `estimator` with what its own route takes. `table`
        is a line of season labels, then a line a season with its label and its row. Seasons with no abundance
        are left out, with a warning.
      security:
      - {}
      - token: []
  /v1/steps/positions:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Analysis'
            example:
              tables:
                fixes:
                - season: 2006
                  pod_size: 2
                  time: '2007-01-10T09:12:00'
                  reticle: 1.5
                  bearing: 250
                - season: 2006
                  pod_size: 2
                  time: '2007-01-10T09:40:30'
                  reticle: 2.4
                  bearing: 233
              site:
                eye_height_m: 22.5
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                fixes:
                  type: string
                  format: binary
                  description: The `fixes` table, as CSV, TSV or a workbook.
                usable_effort:
                  type: string
                  format: binary
                  description: The `usable_effort` table, as CSV, TSV or a workbook.
                usable_sightings:
                  type: string
                  format: binary
                  description: The `usable_sightings` table, as CSV, TSV or a workbook.
                left_out:
                  type: string
                  format: binary
                  description: The `left_out` table, as CSV, TSV or a workbook.
                linked_paired:
                  type: string
                  format: binary
                  description: The `linked_paired` table, as CSV, TSV or a workbook.
                linked_pods:
                  type: string
                  format: binary
                  description: The `linked_pods` table, as CSV, TSV or a workbook.
                matches:
                  type: string
                  format: binary
                  description: The `matches` table, as CSV, TSV or a workbook.
                passage:
                  type: string
                  format: binary
                  description: The `passage` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of the survey's own tables.
                    `tables` may then hold derived tables only.
                options:
                  type: string
                  description: They govern the steps that are still to run. As JSON text.
                warnings:
                  type: string
                  description: Those of every step so far. As JSON text.
                site:
                  type: string
                  description: For `positions`. As JSON text.
                calibration_fit:
                  type: string
                  description: From `calibration`. As JSON text.
                calibration_matrix:
                  type: string
                  description: 'From `calibration`: g(s|S), with a row a true size and a column a recorded
                    size, both from 1. A request may hold it, and it is ignored. As JSON text.'
                calibration_models:
                  type: string
                  description: From `calibration`, best first. A request may hold it, and it is ignored.
                    As JSON text.
                additive_corrections:
                  type: string
                  description: From `calibration`. A request may hold it, and it is ignored. As JSON text.
                match_counts:
                  type: string
                  description: Counted from `matches`. A request may hold it, and it is ignored. As JSON
                    text.
                matching_fits:
                  type: string
                  description: From `matching` by probability. No later step reads it. As JSON text.
                detection_fits:
                  type: string
                  description: 'From `detection`: one a season with paired data. As JSON text.'
                curves:
                  type: string
                  description: 'From `migration`: each season''s naive curve, and any corrected one. As
                    JSON text.'
                shared_curve:
                  type: string
                  description: From `migration`, if pooled. No later step reads it. As JSON text.
                ratio:
                  type: string
                  description: From `ratio`, given two seasons with paired data. As JSON text.
                totals:
                  type: string
                  description: From `ratio`. As JSON text.
                daytime:
                  type: string
                  description: From `covariance`. As JSON text.
                abundances:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                covariance:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
      tags:
      - steps
      summary: Turn reticle, bearing and time into offshore distance and crossing time
      description: Reads `fixes` and `site`. Makes `sightings`, row for row, whose rows also serve as
        `paired`.
      security:
      - {}
      - token: []
  /v1/steps/screening:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Analysis'
            example:
              tables:
                effort:
                - season: 2006
                  observer: ABC
                  visibility: 2
                  start: '2007-01-10T07:30:00'
                  end: '2007-01-10T10:30:00'
                  beaufort: 1
                - season: 2006
                  observer: ABC
                  visibility: 2
                  start: '2007-01-10T10:30:00'
                  end: '2007-01-10T13:30:00'
                  beaufort: 5
                sightings:
                - season: 2006
                  pod_size: 2
                  time: '2007-01-10T09:15:00'
                  distance_km: 2.1
                - season: 2006
                  pod_size: 2
                  time: '2007-01-10T11:05:30'
                  distance_km: 1.4
              options:
                max_beaufort: 4
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                fixes:
                  type: string
                  format: binary
                  description: The `fixes` table, as CSV, TSV or a workbook.
                usable_effort:
                  type: string
                  format: binary
                  description: The `usable_effort` table, as CSV, TSV or a workbook.
                usable_sightings:
                  type: string
                  format: binary
                  description: The `usable_sightings` table, as CSV, TSV or a workbook.
                left_out:
                  type: string
                  format: binary
                  description: The `left_out` table, as CSV, TSV or a workbook.
                linked_paired:
                  type: string
                  format: binary
                  description: The `linked_paired` table, as CSV, TSV or a workbook.
                linked_pods:
                  type: string
                  format: binary
                  description: The `linked_pods` table, as CSV, TSV or a workbook.
                matches:
                  type: string
                  format: binary
                  description: The `matches` table, as CSV, TSV or a workbook.
                passage:
                  type: string
                  format: binary
                  description: The `passage` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of the survey's own tables.
                    `tables` may then hold derived tables only.
                options:
                  type: string
                  description: They govern the steps that are still to run. As JSON text.
                warnings:
                  type: string
                  description: Those of every step so far. As JSON text.
                site:
                  type: string
                  description: For `positions`. As JSON text.
                calibration_fit:
                  type: string
                  description: From `calibration`. As JSON text.
                calibration_matrix:
                  type: string
                  description: 'From `calibration`: g(s|S), with a row a true size and a column a recorded
                    size, both from 1. A request may hold it, and it is ignored. As JSON text.'
                calibration_models:
                  type: string
                  description: From `calibration`, best first. A request may hold it, and it is ignored.
                    As JSON text.
                additive_corrections:
                  type: string
                  description: From `calibration`. A request may hold it, and it is ignored. As JSON text.
                match_counts:
                  type: string
                  description: Counted from `matches`. A request may hold it, and it is ignored. As JSON
                    text.
                matching_fits:
                  type: string
                  description: From `matching` by probability. No later step reads it. As JSON text.
                detection_fits:
                  type: string
                  description: 'From `detection`: one a season with paired data. As JSON text.'
                curves:
                  type: string
                  description: 'From `migration`: each season''s naive curve, and any corrected one. As
                    JSON text.'
                shared_curve:
                  type: string
                  description: From `migration`, if pooled. No later step reads it. As JSON text.
                ratio:
                  type: string
                  description: From `ratio`, given two seasons with paired data. As JSON text.
                totals:
                  type: string
                  description: From `ratio`. As JSON text.
                daytime:
                  type: string
                  description: From `covariance`. As JSON text.
                abundances:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                covariance:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
      tags:
      - steps
      summary: Keep the usable effort and sightings
      description: Reads `effort` and `sightings`. Makes `usable_effort`, `usable_sightings` and `left_out`,
        and fills in `seasons`.
      security:
      - {}
      - token: []
  /v1/steps/calibration:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Analysis'
            example:
              dataset: demo
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                fixes:
                  type: string
                  format: binary
                  description: The `fixes` table, as CSV, TSV or a workbook.
                usable_effort:
                  type: string
                  format: binary
                  description: The `usable_effort` table, as CSV, TSV or a workbook.
                usable_sightings:
                  type: string
                  format: binary
                  description: The `usable_sightings` table, as CSV, TSV or a workbook.
                left_out:
                  type: string
                  format: binary
                  description: The `left_out` table, as CSV, TSV or a workbook.
                linked_paired:
                  type: string
                  format: binary
                  description: The `linked_paired` table, as CSV, TSV or a workbook.
                linked_pods:
                  type: string
                  format: binary
                  description: The `linked_pods` table, as CSV, TSV or a workbook.
                matches:
                  type: string
                  format: binary
                  description: The `matches` table, as CSV, TSV or a workbook.
                passage:
                  type: string
                  format: binary
                  description: The `passage` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of the survey's own tables.
                    `tables` may then hold derived tables only.
                options:
                  type: string
                  description: They govern the steps that are still to run. As JSON text.
                warnings:
                  type: string
                  description: Those of every step so far. As JSON text.
                site:
                  type: string
                  description: For `positions`. As JSON text.
                calibration_fit:
                  type: string
                  description: From `calibration`. As JSON text.
                calibration_matrix:
                  type: string
                  description: 'From `calibration`: g(s|S), with a row a true size and a column a recorded
                    size, both from 1. A request may hold it, and it is ignored. As JSON text.'
                calibration_models:
                  type: string
                  description: From `calibration`, best first. A request may hold it, and it is ignored.
                    As JSON text.
                additive_corrections:
                  type: string
                  description: From `calibration`. A request may hold it, and it is ignored. As JSON text.
                match_counts:
                  type: string
                  description: Counted from `matches`. A request may hold it, and it is ignored. As JSON
                    text.
                matching_fits:
                  type: string
                  description: From `matching` by probability. No later step reads it. As JSON text.
                detection_fits:
                  type: string
                  description: 'From `detection`: one a season with paired data. As JSON text.'
                curves:
                  type: string
                  description: 'From `migration`: each season''s naive curve, and any corrected one. As
                    JSON text.'
                shared_curve:
                  type: string
                  description: From `migration`, if pooled. No later step reads it. As JSON text.
                ratio:
                  type: string
                  description: From `ratio`, given two seasons with paired data. As JSON text.
                totals:
                  type: string
                  description: From `ratio`. As JSON text.
                daytime:
                  type: string
                  description: From `covariance`. As JSON text.
                abundances:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                covariance:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
      tags:
      - steps
      summary: Fit the pod size calibration
      description: Reads `calibration`. Makes `calibration_fit` under `options.calibration`, with its
        matrix g(s|S), the AICc table of every model, and Reilly's additive corrections. Given a `calibration_fit`
        and no table, it gives that fit's matrix.
      security:
      - {}
      - token: []
  /v1/steps/linking:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Analysis'
            example:
              tables:
                effort:
                - season: 2006
                  observer: ABC
                  visibility: 2
                  start: '2007-01-10T07:30:00'
                  end: '2007-01-10T10:30:00'
                  beaufort: 1
                  station: primary
                  period: P1
                - season: 2006
                  observer: DEF
                  visibility: 2
                  start: '2007-01-10T07:30:00'
                  end: '2007-01-10T10:30:00'
                  beaufort: 1
                  station: secondary
                  period: S1
                sightings:
                - season: 2006
                  pod_size: 2
                  station: primary
                  time: '2007-01-10T09:15:00'
                  distance_km: 2.1
                - season: 2006
                  pod_size: 2
                  station: primary
                  time: '2007-01-10T09:15:20'
                  distance_km: 2.15
                - season: 2006
                  pod_size: 2
                  station: secondary
                  time: '2007-01-10T09:16:00'
                  distance_km: 2.0
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                fixes:
                  type: string
                  format: binary
                  description: The `fixes` table, as CSV, TSV or a workbook.
                usable_effort:
                  type: string
                  format: binary
                  description: The `usable_effort` table, as CSV, TSV or a workbook.
                usable_sightings:
                  type: string
                  format: binary
                  description: The `usable_sightings` table, as CSV, TSV or a workbook.
                left_out:
                  type: string
                  format: binary
                  description: The `left_out` table, as CSV, TSV or a workbook.
                linked_paired:
                  type: string
                  format: binary
                  description: The `linked_paired` table, as CSV, TSV or a workbook.
                linked_pods:
                  type: string
                  format: binary
                  description: The `linked_pods` table, as CSV, TSV or a workbook.
                matches:
                  type: string
                  format: binary
                  description: The `matches` table, as CSV, TSV or a workbook.
                passage:
                  type: string
                  format: binary
                  description: The `passage` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of the survey's own tables.
                    `tables` may then hold derived tables only.
                options:
                  type: string
                  description: They govern the steps that are still to run. As JSON text.
                warnings:
                  type: string
                  description: Those of every step so far. As JSON text.
                site:
                  type: string
                  description: For `positions`. As JSON text.
                calibration_fit:
                  type: string
                  description: From `calibration`. As JSON text.
                calibration_matrix:
                  type: string
                  description: 'From `calibration`: g(s|S), with a row a true size and a column a recorded
                    size, both from 1. A request may hold it, and it is ignored. As JSON text.'
                calibration_models:
                  type: string
                  description: From `calibration`, best first. A request may hold it, and it is ignored.
                    As JSON text.
                additive_corrections:
                  type: string
                  description: From `calibration`. A request may hold it, and it is ignored. As JSON text.
                match_counts:
                  type: string
                  description: Counted from `matches`. A request may hold it, and it is ignored. As JSON
                    text.
                matching_fits:
                  type: string
                  description: From `matching` by probability. No later step reads it. As JSON text.
                detection_fits:
                  type: string
                  description: 'From `detection`: one a season with paired data. As JSON text.'
                curves:
                  type: string
                  description: 'From `migration`: each season''s naive curve, and any corrected one. As
                    JSON text.'
                shared_curve:
                  type: string
                  description: From `migration`, if pooled. No later step reads it. As JSON text.
                ratio:
                  type: string
                  description: From `ratio`, given two seasons with paired data. As JSON text.
                totals:
                  type: string
                  description: From `ratio`. As JSON text.
                daytime:
                  type: string
                  description: From `covariance`. As JSON text.
                abundances:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                covariance:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
      tags:
      - steps
      summary: Join one station's sightings that are parts of one pod
      description: Reads `paired` or both stations' `sightings`, and `usable_sightings`. Makes `linked_paired`
        and `linked_pods`. Under matching by probability it joins none, and leaves that to `matching`.
      security:
      - {}
      - token: []
  /v1/steps/matching:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Analysis'
            example:
              tables:
                effort:
                - season: 2006
                  observer: ABC
                  visibility: 2
                  start: '2007-01-10T07:30:00'
                  end: '2007-01-10T10:30:00'
                  beaufort: 1
                  station: primary
                  period: P1
                - season: 2006
                  observer: DEF
                  visibility: 2
                  start: '2007-01-10T07:30:00'
                  end: '2007-01-10T10:30:00'
                  beaufort: 1
                  station: secondary
                  period: S1
                sightings:
                - season: 2006
                  pod_size: 2
                  station: primary
                  time: '2007-01-10T09:15:00'
                  distance_km: 2.1
                - season: 2006
                  pod_size: 2
                  station: primary
                  time: '2007-01-10T09:15:20'
                  distance_km: 2.15
                - season: 2006
                  pod_size: 2
                  station: secondary
                  time: '2007-01-10T09:16:00'
                  distance_km: 2.0
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                fixes:
                  type: string
                  format: binary
                  description: The `fixes` table, as CSV, TSV or a workbook.
                usable_effort:
                  type: string
                  format: binary
                  description: The `usable_effort` table, as CSV, TSV or a workbook.
                usable_sightings:
                  type: string
                  format: binary
                  description: The `usable_sightings` table, as CSV, TSV or a workbook.
                left_out:
                  type: string
                  format: binary
                  description: The `left_out` table, as CSV, TSV or a workbook.
                linked_paired:
                  type: string
                  format: binary
                  description: The `linked_paired` table, as CSV, TSV or a workbook.
                linked_pods:
                  type: string
                  format: binary
                  description: The `linked_pods` table, as CSV, TSV or a workbook.
                matches:
                  type: string
                  format: binary
                  description: The `matches` table, as CSV, TSV or a workbook.
                passage:
                  type: string
                  format: binary
                  description: The `passage` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of the survey's own tables.
                    `tables` may then hold derived tables only.
                options:
                  type: string
                  description: They govern the steps that are still to run. As JSON text.
                warnings:
                  type: string
                  description: Those of every step so far. As JSON text.
                site:
                  type: string
                  description: For `positions`. As JSON text.
                calibration_fit:
                  type: string
                  description: From `calibration`. As JSON text.
                calibration_matrix:
                  type: string
                  description: 'From `calibration`: g(s|S), with a row a true size and a column a recorded
                    size, both from 1. A request may hold it, and it is ignored. As JSON text.'
                calibration_models:
                  type: string
                  description: From `calibration`, best first. A request may hold it, and it is ignored.
                    As JSON text.
                additive_corrections:
                  type: string
                  description: From `calibration`. A request may hold it, and it is ignored. As JSON text.
                match_counts:
                  type: string
                  description: Counted from `matches`. A request may hold it, and it is ignored. As JSON
                    text.
                matching_fits:
                  type: string
                  description: From `matching` by probability. No later step reads it. As JSON text.
                detection_fits:
                  type: string
                  description: 'From `detection`: one a season with paired data. As JSON text.'
                curves:
                  type: string
                  description: 'From `migration`: each season''s naive curve, and any corrected one. As
                    JSON text.'
                shared_curve:
                  type: string
                  description: From `migration`, if pooled. No later step reads it. As JSON text.
                ratio:
                  type: string
                  description: From `ratio`, given two seasons with paired data. As JSON text.
                totals:
                  type: string
                  description: From `ratio`. As JSON text.
                daytime:
                  type: string
                  description: From `covariance`. As JSON text.
                abundances:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                covariance:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
      tags:
      - steps
      summary: Decide which pods both stations saw
      description: Reads `linked_paired` and `usable_effort`. Makes `matches` and `match_counts`, and
        by probability `matching_fits`.
      security:
      - {}
      - token: []
  /v1/steps/detection:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Analysis'
            example:
              tables:
                matches:
                - season: 2006
                  pod: 1
                  station: primary
                  seen: true
                  pod_size: 1
                - season: 2006
                  pod: 1
                  station: secondary
                  seen: true
                  pod_size: 1
                - season: 2006
                  pod: 2
                  station: primary
                  seen: true
                  pod_size: 2
                - season: 2006
                  pod: 2
                  station: secondary
                  seen: true
                  pod_size: 2
                - season: 2006
                  pod: 3
                  station: primary
                  seen: true
                  pod_size: 4
                - season: 2006
                  pod: 3
                  station: secondary
                  seen: true
                  pod_size: 4
                - season: 2006
                  pod: 4
                  station: primary
                  seen: true
                  pod_size: 1
                - season: 2006
                  pod: 4
                  station: secondary
                  seen: false
                  pod_size: 1
                - season: 2006
                  pod: 5
                  station: primary
                  seen: false
                  pod_size: 2
                - season: 2006
                  pod: 5
                  station: secondary
                  seen: true
                  pod_size: 2
                linked_pods:
                - season: 2006
                  pod_size: 2
                  period: P1
                  time: '2007-01-10T09:15:00'
                  solo: true
              calibration_fit:
                family: poisson
                random_effect: none
                max_pod_size: 20
                names:
                - log_rate_1
                - log_rate_2
                - log_rate_3
                - log_rate_4plus
                - rate_slope
                estimates:
                - -1.5
                - -0.3
                - 0.4
                - 0.2
                - 0.2
                covariance:
                - - 0.001
                  - 0.0
                  - 0.0
                  - 0.0
                  - 0.0
                - - 0.0
                  - 0.001
                  - 0.0
                  - 0.0
                  - 0.0
                - - 0.0
                  - 0.0
                  - 0.001
                  - 0.0
                  - 0.0
                - - 0.0
                  - 0.0
                  - 0.0
                  - 0.001
                  - 0.0
                - - 0.0
                  - 0.0
                  - 0.0
                  - 0.0
                  - 0.001
              options:
                detection:
                  covariates: []
                  conditions:
                  - none
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                fixes:
                  type: string
                  format: binary
                  description: The `fixes` table, as CSV, TSV or a workbook.
                usable_effort:
                  type: string
                  format: binary
                  description: The `usable_effort` table, as CSV, TSV or a workbook.
                usable_sightings:
                  type: string
                  format: binary
                  description: The `usable_sightings` table, as CSV, TSV or a workbook.
                left_out:
                  type: string
                  format: binary
                  description: The `left_out` table, as CSV, TSV or a workbook.
                linked_paired:
                  type: string
                  format: binary
                  description: The `linked_paired` table, as CSV, TSV or a workbook.
                linked_pods:
                  type: string
                  format: binary
                  description: The `linked_pods` table, as CSV, TSV or a workbook.
                matches:
                  type: string
                  format: binary
                  description: The `matches` table, as CSV, TSV or a workbook.
                passage:
                  type: string
                  format: binary
                  description: The `passage` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of the survey's own tables.
                    `tables` may then hold derived tables only.
                options:
                  type: string
                  description: They govern the steps that are still to run. As JSON text.
                warnings:
                  type: string
                  description: Those of every step so far. As JSON text.
                site:
                  type: string
                  description: For `positions`. As JSON text.
                calibration_fit:
                  type: string
                  description: From `calibration`. As JSON text.
                calibration_matrix:
                  type: string
                  description: 'From `calibration`: g(s|S), with a row a true size and a column a recorded
                    size, both from 1. A request may hold it, and it is ignored. As JSON text.'
                calibration_models:
                  type: string
                  description: From `calibration`, best first. A request may hold it, and it is ignored.
                    As JSON text.
                additive_corrections:
                  type: string
                  description: From `calibration`. A request may hold it, and it is ignored. As JSON text.
                match_counts:
                  type: string
                  description: Counted from `matches`. A request may hold it, and it is ignored. As JSON
                    text.
                matching_fits:
                  type: string
                  description: From `matching` by probability. No later step reads it. As JSON text.
                detection_fits:
                  type: string
                  description: 'From `detection`: one a season with paired data. As JSON text.'
                curves:
                  type: string
                  description: 'From `migration`: each season''s naive curve, and any corrected one. As
                    JSON text.'
                shared_curve:
                  type: string
                  description: From `migration`, if pooled. No later step reads it. As JSON text.
                ratio:
                  type: string
                  description: From `ratio`, given two seasons with paired data. As JSON text.
                totals:
                  type: string
                  description: From `ratio`. As JSON text.
                daytime:
                  type: string
                  description: From `covariance`. As JSON text.
                abundances:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                covariance:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
      tags:
      - steps
      summary: Fit detection and true pod size
      description: Reads `matches`, `linked_pods` and `calibration_fit`. Makes `detection_fits`, each
        with its AIC table, its coefficients and the mean true pod size.
      security:
      - {}
      - token: []
  /v1/steps/passage:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Analysis'
            example:
              tables:
                effort:
                - season: 2006
                  observer: ABC
                  visibility: 2
                  start: '2007-01-10T07:30:00'
                  end: '2007-01-10T10:30:00'
                  beaufort: 1
                - season: 2006
                  observer: ABC
                  visibility: 2
                  start: '2007-01-10T10:30:00'
                  end: '2007-01-10T13:30:00'
                  beaufort: 5
                sightings:
                - season: 2006
                  pod_size: 2
                  time: '2007-01-10T09:15:00'
                  distance_km: 2.1
                - season: 2006
                  pod_size: 2
                  time: '2007-01-10T11:05:30'
                  distance_km: 1.4
              options:
                max_beaufort: 4
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                fixes:
                  type: string
                  format: binary
                  description: The `fixes` table, as CSV, TSV or a workbook.
                usable_effort:
                  type: string
                  format: binary
                  description: The `usable_effort` table, as CSV, TSV or a workbook.
                usable_sightings:
                  type: string
                  format: binary
                  description: The `usable_sightings` table, as CSV, TSV or a workbook.
                left_out:
                  type: string
                  format: binary
                  description: The `left_out` table, as CSV, TSV or a workbook.
                linked_paired:
                  type: string
                  format: binary
                  description: The `linked_paired` table, as CSV, TSV or a workbook.
                linked_pods:
                  type: string
                  format: binary
                  description: The `linked_pods` table, as CSV, TSV or a workbook.
                matches:
                  type: string
                  format: binary
                  description: The `matches` table, as CSV, TSV or a workbook.
                passage:
                  type: string
                  format: binary
                  description: The `passage` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of the survey's own tables.
                    `tables` may then hold derived tables only.
                options:
                  type: string
                  description: They govern the steps that are still to run. As JSON text.
                warnings:
                  type: string
                  description: Those of every step so far. As JSON text.
                site:
                  type: string
                  description: For `positions`. As JSON text.
                calibration_fit:
                  type: string
                  description: From `calibration`. As JSON text.
                calibration_matrix:
                  type: string
                  description: 'From `calibration`: g(s|S), with a row a true size and a column a recorded
                    size, both from 1. A request may hold it, and it is ignored. As JSON text.'
                calibration_models:
                  type: string
                  description: From `calibration`, best first. A request may hold it, and it is ignored.
                    As JSON text.
                additive_corrections:
                  type: string
                  description: From `calibration`. A request may hold it, and it is ignored. As JSON text.
                match_counts:
                  type: string
                  description: Counted from `matches`. A request may hold it, and it is ignored. As JSON
                    text.
                matching_fits:
                  type: string
                  description: From `matching` by probability. No later step reads it. As JSON text.
                detection_fits:
                  type: string
                  description: 'From `detection`: one a season with paired data. As JSON text.'
                curves:
                  type: string
                  description: 'From `migration`: each season''s naive curve, and any corrected one. As
                    JSON text.'
                shared_curve:
                  type: string
                  description: From `migration`, if pooled. No later step reads it. As JSON text.
                ratio:
                  type: string
                  description: From `ratio`, given two seasons with paired data. As JSON text.
                totals:
                  type: string
                  description: From `ratio`. As JSON text.
                daytime:
                  type: string
                  description: From `covariance`. As JSON text.
                abundances:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                covariance:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
      tags:
      - steps
      summary: Count the pods and whales of each period
      description: Reads `usable_effort`, `usable_sightings`, `linked_pods`, `detection_fits` and `calibration_fit`.
        Makes `passage`.
      security:
      - {}
      - token: []
  /v1/steps/migration:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Analysis'
            example:
              tables:
                passage:
                - season: 2006
                  start: '2006-12-10T08:00:00'
                  end: '2006-12-10T16:00:00'
                  recorded_whales: 2
                - season: 2006
                  start: '2006-12-16T08:00:00'
                  end: '2006-12-16T16:00:00'
                  recorded_whales: 9
                - season: 2006
                  start: '2006-12-22T08:00:00'
                  end: '2006-12-22T16:00:00'
                  recorded_whales: 14
                - season: 2006
                  start: '2006-12-28T08:00:00'
                  end: '2006-12-28T16:00:00'
                  recorded_whales: 48
                - season: 2006
                  start: '2007-01-03T08:00:00'
                  end: '2007-01-03T16:00:00'
                  recorded_whales: 71
                - season: 2006
                  start: '2007-01-09T08:00:00'
                  end: '2007-01-09T16:00:00'
                  recorded_whales: 118
                - season: 2006
                  start: '2007-01-15T08:00:00'
                  end: '2007-01-15T16:00:00'
                  recorded_whales: 96
                - season: 2006
                  start: '2007-01-21T08:00:00'
                  end: '2007-01-21T16:00:00'
                  recorded_whales: 80
                - season: 2006
                  start: '2007-01-27T08:00:00'
                  end: '2007-01-27T16:00:00'
                  recorded_whales: 37
                - season: 2006
                  start: '2007-02-02T08:00:00'
                  end: '2007-02-02T16:00:00'
                  recorded_whales: 22
                - season: 2006
                  start: '2007-02-08T08:00:00'
                  end: '2007-02-08T16:00:00'
                  recorded_whales: 6
                - season: 2006
                  start: '2007-02-14T08:00:00'
                  end: '2007-02-14T16:00:00'
                  recorded_whales: 3
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                fixes:
                  type: string
                  format: binary
                  description: The `fixes` table, as CSV, TSV or a workbook.
                usable_effort:
                  type: string
                  format: binary
                  description: The `usable_effort` table, as CSV, TSV or a workbook.
                usable_sightings:
                  type: string
                  format: binary
                  description: The `usable_sightings` table, as CSV, TSV or a workbook.
                left_out:
                  type: string
                  format: binary
                  description: The `left_out` table, as CSV, TSV or a workbook.
                linked_paired:
                  type: string
                  format: binary
                  description: The `linked_paired` table, as CSV, TSV or a workbook.
                linked_pods:
                  type: string
                  format: binary
                  description: The `linked_pods` table, as CSV, TSV or a workbook.
                matches:
                  type: string
                  format: binary
                  description: The `matches` table, as CSV, TSV or a workbook.
                passage:
                  type: string
                  format: binary
                  description: The `passage` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of the survey's own tables.
                    `tables` may then hold derived tables only.
                options:
                  type: string
                  description: They govern the steps that are still to run. As JSON text.
                warnings:
                  type: string
                  description: Those of every step so far. As JSON text.
                site:
                  type: string
                  description: For `positions`. As JSON text.
                calibration_fit:
                  type: string
                  description: From `calibration`. As JSON text.
                calibration_matrix:
                  type: string
                  description: 'From `calibration`: g(s|S), with a row a true size and a column a recorded
                    size, both from 1. A request may hold it, and it is ignored. As JSON text.'
                calibration_models:
                  type: string
                  description: From `calibration`, best first. A request may hold it, and it is ignored.
                    As JSON text.
                additive_corrections:
                  type: string
                  description: From `calibration`. A request may hold it, and it is ignored. As JSON text.
                match_counts:
                  type: string
                  description: Counted from `matches`. A request may hold it, and it is ignored. As JSON
                    text.
                matching_fits:
                  type: string
                  description: From `matching` by probability. No later step reads it. As JSON text.
                detection_fits:
                  type: string
                  description: 'From `detection`: one a season with paired data. As JSON text.'
                curves:
                  type: string
                  description: 'From `migration`: each season''s naive curve, and any corrected one. As
                    JSON text.'
                shared_curve:
                  type: string
                  description: From `migration`, if pooled. No later step reads it. As JSON text.
                ratio:
                  type: string
                  description: From `ratio`, given two seasons with paired data. As JSON text.
                totals:
                  type: string
                  description: From `ratio`. As JSON text.
                daytime:
                  type: string
                  description: From `covariance`. As JSON text.
                abundances:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                covariance:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
      tags:
      - steps
      summary: Fit each season's migration curve
      description: Reads `passage` and `seasons`. Makes `curves`, each with its daily rates and their
        band, its total and variance, and its passage dates.
      security:
      - {}
      - token: []
  /v1/steps/ratio:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Analysis'
            example:
              curves:
              - season: 1985
                counts: naive
                total: 14000
                variance: 300000
              - season: 1987
                counts: naive
                total: 16000
                variance: 270000
              - season: 1987
                counts: corrected
                total: 25000
                variance: 700000
              - season: 1992
                counts: naive
                total: 10000
                variance: 180000
              - season: 1992
                counts: corrected
                total: 14500
                variance: 400000
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                fixes:
                  type: string
                  format: binary
                  description: The `fixes` table, as CSV, TSV or a workbook.
                usable_effort:
                  type: string
                  format: binary
                  description: The `usable_effort` table, as CSV, TSV or a workbook.
                usable_sightings:
                  type: string
                  format: binary
                  description: The `usable_sightings` table, as CSV, TSV or a workbook.
                left_out:
                  type: string
                  format: binary
                  description: The `left_out` table, as CSV, TSV or a workbook.
                linked_paired:
                  type: string
                  format: binary
                  description: The `linked_paired` table, as CSV, TSV or a workbook.
                linked_pods:
                  type: string
                  format: binary
                  description: The `linked_pods` table, as CSV, TSV or a workbook.
                matches:
                  type: string
                  format: binary
                  description: The `matches` table, as CSV, TSV or a workbook.
                passage:
                  type: string
                  format: binary
                  description: The `passage` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of the survey's own tables.
                    `tables` may then hold derived tables only.
                options:
                  type: string
                  description: They govern the steps that are still to run. As JSON text.
                warnings:
                  type: string
                  description: Those of every step so far. As JSON text.
                site:
                  type: string
                  description: For `positions`. As JSON text.
                calibration_fit:
                  type: string
                  description: From `calibration`. As JSON text.
                calibration_matrix:
                  type: string
                  description: 'From `calibration`: g(s|S), with a row a true size and a column a recorded
                    size, both from 1. A request may hold it, and it is ignored. As JSON text.'
                calibration_models:
                  type: string
                  description: From `calibration`, best first. A request may hold it, and it is ignored.
                    As JSON text.
                additive_corrections:
                  type: string
                  description: From `calibration`. A request may hold it, and it is ignored. As JSON text.
                match_counts:
                  type: string
                  description: Counted from `matches`. A request may hold it, and it is ignored. As JSON
                    text.
                matching_fits:
                  type: string
                  description: From `matching` by probability. No later step reads it. As JSON text.
                detection_fits:
                  type: string
                  description: 'From `detection`: one a season with paired data. As JSON text.'
                curves:
                  type: string
                  description: 'From `migration`: each season''s naive curve, and any corrected one. As
                    JSON text.'
                shared_curve:
                  type: string
                  description: From `migration`, if pooled. No later step reads it. As JSON text.
                ratio:
                  type: string
                  description: From `ratio`, given two seasons with paired data. As JSON text.
                totals:
                  type: string
                  description: From `ratio`. As JSON text.
                daytime:
                  type: string
                  description: From `covariance`. As JSON text.
                abundances:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                covariance:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
      tags:
      - steps
      summary: Carry the correction to the seasons without paired data
      description: Reads `curves`. Makes `ratio` and `totals`.
      security:
      - {}
      - token: []
  /v1/steps/covariance:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Analysis'
            example:
              dataset: demo
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                fixes:
                  type: string
                  format: binary
                  description: The `fixes` table, as CSV, TSV or a workbook.
                usable_effort:
                  type: string
                  format: binary
                  description: The `usable_effort` table, as CSV, TSV or a workbook.
                usable_sightings:
                  type: string
                  format: binary
                  description: The `usable_sightings` table, as CSV, TSV or a workbook.
                left_out:
                  type: string
                  format: binary
                  description: The `left_out` table, as CSV, TSV or a workbook.
                linked_paired:
                  type: string
                  format: binary
                  description: The `linked_paired` table, as CSV, TSV or a workbook.
                linked_pods:
                  type: string
                  format: binary
                  description: The `linked_pods` table, as CSV, TSV or a workbook.
                matches:
                  type: string
                  format: binary
                  description: The `matches` table, as CSV, TSV or a workbook.
                passage:
                  type: string
                  format: binary
                  description: The `passage` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of the survey's own tables.
                    `tables` may then hold derived tables only.
                options:
                  type: string
                  description: They govern the steps that are still to run. As JSON text.
                warnings:
                  type: string
                  description: Those of every step so far. As JSON text.
                site:
                  type: string
                  description: For `positions`. As JSON text.
                calibration_fit:
                  type: string
                  description: From `calibration`. As JSON text.
                calibration_matrix:
                  type: string
                  description: 'From `calibration`: g(s|S), with a row a true size and a column a recorded
                    size, both from 1. A request may hold it, and it is ignored. As JSON text.'
                calibration_models:
                  type: string
                  description: From `calibration`, best first. A request may hold it, and it is ignored.
                    As JSON text.
                additive_corrections:
                  type: string
                  description: From `calibration`. A request may hold it, and it is ignored. As JSON text.
                match_counts:
                  type: string
                  description: Counted from `matches`. A request may hold it, and it is ignored. As JSON
                    text.
                matching_fits:
                  type: string
                  description: From `matching` by probability. No later step reads it. As JSON text.
                detection_fits:
                  type: string
                  description: 'From `detection`: one a season with paired data. As JSON text.'
                curves:
                  type: string
                  description: 'From `migration`: each season''s naive curve, and any corrected one. As
                    JSON text.'
                shared_curve:
                  type: string
                  description: From `migration`, if pooled. No later step reads it. As JSON text.
                ratio:
                  type: string
                  description: From `ratio`, given two seasons with paired data. As JSON text.
                totals:
                  type: string
                  description: From `ratio`. As JSON text.
                daytime:
                  type: string
                  description: From `covariance`. As JSON text.
                abundances:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                covariance:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
      tags:
      - steps
      summary: Find the covariance of the daytime totals
      description: Reads `curves`, `linked_pods`, `detection_fits` and `calibration_fit`. Makes `daytime`.
        The example runs every earlier step on `demo`, and its answer is about 20 MB.
      security:
      - {}
      - token: []
  /v1/steps/night:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Analysis'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Analysis'
            example:
              daytime:
                seasons:
                - 2001
                - 2006
                estimates:
                - 15000
                - 17500
                matrix:
                - - 900000
                  - 300000
                - - 300000
                  - 1400000
              options:
                night:
                  factor: 1.08
                  se: 0.03
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                fixes:
                  type: string
                  format: binary
                  description: The `fixes` table, as CSV, TSV or a workbook.
                usable_effort:
                  type: string
                  format: binary
                  description: The `usable_effort` table, as CSV, TSV or a workbook.
                usable_sightings:
                  type: string
                  format: binary
                  description: The `usable_sightings` table, as CSV, TSV or a workbook.
                left_out:
                  type: string
                  format: binary
                  description: The `left_out` table, as CSV, TSV or a workbook.
                linked_paired:
                  type: string
                  format: binary
                  description: The `linked_paired` table, as CSV, TSV or a workbook.
                linked_pods:
                  type: string
                  format: binary
                  description: The `linked_pods` table, as CSV, TSV or a workbook.
                matches:
                  type: string
                  format: binary
                  description: The `matches` table, as CSV, TSV or a workbook.
                passage:
                  type: string
                  format: binary
                  description: The `passage` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of the survey's own tables.
                    `tables` may then hold derived tables only.
                options:
                  type: string
                  description: They govern the steps that are still to run. As JSON text.
                warnings:
                  type: string
                  description: Those of every step so far. As JSON text.
                site:
                  type: string
                  description: For `positions`. As JSON text.
                calibration_fit:
                  type: string
                  description: From `calibration`. As JSON text.
                calibration_matrix:
                  type: string
                  description: 'From `calibration`: g(s|S), with a row a true size and a column a recorded
                    size, both from 1. A request may hold it, and it is ignored. As JSON text.'
                calibration_models:
                  type: string
                  description: From `calibration`, best first. A request may hold it, and it is ignored.
                    As JSON text.
                additive_corrections:
                  type: string
                  description: From `calibration`. A request may hold it, and it is ignored. As JSON text.
                match_counts:
                  type: string
                  description: Counted from `matches`. A request may hold it, and it is ignored. As JSON
                    text.
                matching_fits:
                  type: string
                  description: From `matching` by probability. No later step reads it. As JSON text.
                detection_fits:
                  type: string
                  description: 'From `detection`: one a season with paired data. As JSON text.'
                curves:
                  type: string
                  description: 'From `migration`: each season''s naive curve, and any corrected one. As
                    JSON text.'
                shared_curve:
                  type: string
                  description: From `migration`, if pooled. No later step reads it. As JSON text.
                ratio:
                  type: string
                  description: From `ratio`, given two seasons with paired data. As JSON text.
                totals:
                  type: string
                  description: From `ratio`. As JSON text.
                daytime:
                  type: string
                  description: From `covariance`. As JSON text.
                abundances:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                covariance:
                  type: string
                  description: From `night`. A request may hold it, and it is ignored. As JSON text.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
      tags:
      - steps
      summary: Apply the night factor
      description: Reads `daytime`. Makes `abundances` and `covariance`, which are those of `/v1/series`.
      security:
      - {}
      - token: []
  /v1/estimators:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EstimatorList'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '412':
          $ref: '#/components/responses/PreconditionFailed'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      summary: List the estimators of abundance
      description: Each has its methods, its demo and its routes. The first is the default.
      tags:
      - estimators
      security:
      - {}
      - token: []
  /v1/g0/surfacing:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/G0Surfacing'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/G0SurfacingRequest'
            example:
              tables:
                surfacings:
                - group: A
                  time: '1992-08-05T10:00:00'
                - group: A
                  time: '1992-08-05T10:00:12'
                - group: A
                  time: '1992-08-05T10:02:20'
                - group: A
                  time: '1992-08-05T10:02:38'
                - group: A
                  time: '1992-08-05T10:02:59'
                - group: A
                  time: '1992-08-05T10:04:41'
                - group: A
                  time: '1992-08-05T10:05:06'
                - group: A
                  time: '1992-08-05T10:07:40'
                - group: A
                  time: '1992-08-05T10:08:05'
                - group: B
                  time: '1992-08-05T10:30:00'
                - group: B
                  time: '1992-08-05T10:31:50'
                - group: B
                  time: '1992-08-05T10:32:15'
                - group: B
                  time: '1992-08-05T10:32:41'
                - group: B
                  time: '1992-08-05T10:35:02'
                - group: B
                  time: '1992-08-05T10:35:20'
                - group: B
                  time: '1992-08-05T10:35:44'
          multipart/form-data:
            schema:
              type: object
              properties:
                surfacings:
                  type: string
                  format: binary
                  description: The `surfacings` table, as CSV, TSV or a workbook.
                cycles:
                  type: string
                  format: binary
                  description: The `cycles` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                options:
                  type: string
                  description: As JSON text.
      summary: Estimate the share of time at the surface
      description: 'Joins surfacings into surface intervals and dives, and applies the ratio estimator
        with each

        group as one sample. The example is invented.'
      tags:
      - g0
      security:
      - {}
      - token: []
  /v1/g0/availability:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/G0Availability'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/G0AvailabilityRequest'
            example:
              diving:
                surface_share: 0.231
                surface_share_se: 0.032
                mean_cycle_s: 163
          multipart/form-data:
            schema:
              type: object
              properties:
                surfacings:
                  type: string
                  format: binary
                  description: The `surfacings` table, as CSV, TSV or a workbook.
                cycles:
                  type: string
                  format: binary
                  description: The `cycles` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                diving:
                  type: string
                  description: As JSON text.
                options:
                  type: string
                  description: As JSON text.
      summary: Find the chance that a group is at the surface while in view
      description: Eqs. 3-7, from a summary of diving or from watched groups. The example is the paper's.
      tags:
      - g0
      security:
      - {}
      - token: []
  /v1/g0/matching-distance:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/G0MatchingDistance'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/G0MatchingDistanceRequest'
            example:
              lags_s:
              - 0
              - 50
              - 240
      summary: Find how far apart two sightings of one group may lie
      description: The Appendix's D*, from errors of position and the group's movement.
      tags:
      - g0
      security:
      - {}
      - token: []
  /v1/g0/matching:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/G0Matching'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/G0MatchingRequest'
            example:
              tables:
                land:
                - time: '1992-08-05T10:00:30'
                  east_m: 420
                  north_m: 950
                  group_size: 2
                - time: '1992-08-05T10:02:10'
                  east_m: 1500
                  north_m: 1140
                  group_size: 3
                transects:
                - transect: T1
                  start: '1992-08-05T10:00:00'
                  end: '1992-08-05T10:01:20'
                  start_east_m: -2000
                  start_north_m: 1000
                  end_east_m: 2080
                  end_north_m: 1000
                  belly_experienced: false
                  side_experienced: true
                aerial:
                - transect: T1
                  east_m: 500
                  north_m: 930
          multipart/form-data:
            schema:
              type: object
              properties:
                land:
                  type: string
                  format: binary
                  description: The `land` table, as CSV, TSV or a workbook.
                transects:
                  type: string
                  format: binary
                  description: The `transects` table, as CSV, TSV or a workbook.
                aerial:
                  type: string
                  format: binary
                  description: The `aerial` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                options:
                  type: string
                  description: As JSON text.
      summary: Match land and aerial sightings into trials
      description: 'Each land sighting that a transect passed closely and soon enough is a trial, and
        a success if

        an aerial sighting lies within the matching distance. The example is invented.'
      tags:
      - g0
      security:
      - {}
      - token: []
  /v1/g0/fit:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/G0Fit'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/G0FitRequest'
            example:
              tables:
                trials:
                - seen: false
                  lag_s: -5.0
                  distance_m: 34.0
                  experienced: true
                - seen: false
                  lag_s: -43.0
                  distance_m: 46.0
                  experienced: true
                - seen: true
                  lag_s: 2.0
                  distance_m: 93.0
                  experienced: true
                - seen: true
                  lag_s: 8.0
                  distance_m: 94.0
                  experienced: true
                - seen: false
                  lag_s: 130.0
                  distance_m: 10.0
                  experienced: true
                - seen: true
                  lag_s: -30.0
                  distance_m: 1.0
                  experienced: true
                - seen: false
                  lag_s: 87.0
                  distance_m: 45.0
                  experienced: true
                - seen: true
                  lag_s: 9.0
                  distance_m: 90.0
                  experienced: true
                - seen: false
                  lag_s: 111.0
                  distance_m: 80.0
                  experienced: true
                - seen: false
                  lag_s: -18.0
                  distance_m: 90.0
                  experienced: true
                - seen: false
                  lag_s: 61.0
                  distance_m: 81.0
                  experienced: true
                - seen: true
                  lag_s: -188.0
                  distance_m: 17.0
                  experienced: true
                - seen: false
                  lag_s: -191.0
                  distance_m: 97.0
                  experienced: true
                - seen: false
                  lag_s: 150.0
                  distance_m: 36.0
                  experienced: true
                - seen: true
                  lag_s: 26.0
                  distance_m: 1.0
                  experienced: true
                - seen: false
                  lag_s: 44.0
                  distance_m: 5.0
                  experienced: true
                - seen: true
                  lag_s: -0.0
                  distance_m: 4.0
                  experienced: true
                - seen: true
                  lag_s: -26.0
                  distance_m: 58.0
                  experienced: true
                - seen: true
                  lag_s: 1.0
                  distance_m: 57.0
                  experienced: true
                - seen: true
                  lag_s: -90.0
                  distance_m: 11.0
                  experienced: true
                - seen: true
                  lag_s: 76.0
                  distance_m: 67.0
                  experienced: true
                - seen: false
                  lag_s: 108.0
                  distance_m: 17.0
                  experienced: true
                - seen: true
                  lag_s: 191.0
                  distance_m: 41.0
                  experienced: true
                - seen: true
                  lag_s: -17.0
                  distance_m: 34.0
                  experienced: true
                - seen: false
                  lag_s: 95.0
                  distance_m: 85.0
                  experienced: true
                - seen: false
                  lag_s: -186.0
                  distance_m: 26.0
                  experienced: true
                - seen: true
                  lag_s: 213.0
                  distance_m: 96.0
                  experienced: true
                - seen: true
                  lag_s: 23.0
                  distance_m: 95.0
                  experienced: true
                - seen: true
                  lag_s: -91.0
                  distance_m: 22.0
                  experienced: true
                - seen: false
                  lag_s: 87.0
                  distance_m: 9.0
                  experienced: true
                - seen: false
                  lag_s: 174.0
                  distance_m: 70.0
                  experienced: true
                - seen: true
                  lag_s: -0.0
                  distance_m: 15.0
                  experienced: true
                - seen: false
                  lag_s: 162.0
                  distance_m: 75.0
                  experienced: true
                - seen: true
                  lag_s: 34.0
                  distance_m: 35.0
                  experienced: true
                - seen: true
                  lag_s: -116.0
                  distance_m: 12.0
                  experienced: true
                - seen: false
                  lag_s: -177.0
                  distance_m: 67.0
                  experienced: true
                - seen: false
                  lag_s: 169.0
                  distance_m: 83.0
                  experienced: true
                - seen: false
                  lag_s: 127.0
                  distance_m: 47.0
                  experienced: true
                - seen: false
                  lag_s: 0.0
                  distance_m: 12.0
                  experienced: true
                - seen: false
                  lag_s: 196.0
                  distance_m: 8.0
                  experienced: true
                - seen: true
                  lag_s: -4.0
                  distance_m: 28.0
                  experienced: true
                - seen: false
                  lag_s: -221.0
                  distance_m: 84.0
                  experienced: true
                - seen: false
                  lag_s: 25.0
                  distance_m: 21.0
                  experienced: true
                - seen: true
                  lag_s: 223.0
                  distance_m: 60.0
                  experienced: true
                - seen: true
                  lag_s: -5.0
                  distance_m: 56.0
                  experienced: true
                - seen: true
                  lag_s: -3.0
                  distance_m: 13.0
                  experienced: true
                - seen: true
                  lag_s: 205.0
                  distance_m: 63.0
                  experienced: true
                - seen: true
                  lag_s: -125.0
                  distance_m: 53.0
                  experienced: true
                - seen: false
                  lag_s: 22.0
                  distance_m: 84.0
                  experienced: true
                - seen: true
                  lag_s: -10.0
                  distance_m: 20.0
                  experienced: true
                - seen: true
                  lag_s: 51.0
                  distance_m: 35.0
                  experienced: true
                - seen: false
                  lag_s: 75.0
                  distance_m: 16.0
                  experienced: true
                - seen: false
                  lag_s: 231.0
                  distance_m: 53.0
                  experienced: true
                - seen: true
                  lag_s: 14.0
                  distance_m: 16.0
                  experienced: true
                - seen: true
                  lag_s: 0.0
                  distance_m: 80.0
                  experienced: true
                - seen: false
                  lag_s: -82.0
                  distance_m: 39.0
                  experienced: true
                - seen: false
                  lag_s: 104.0
                  distance_m: 18.0
                  experienced: true
                - seen: false
                  lag_s: -193.0
                  distance_m: 95.0
                  experienced: true
                - seen: true
                  lag_s: 1.0
                  distance_m: 6.0
                  experienced: false
                - seen: false
                  lag_s: 7.0
                  distance_m: 81.0
                  experienced: false
                - seen: false
                  lag_s: -163.0
                  distance_m: 49.0
                  experienced: false
                - seen: false
                  lag_s: 6.0
                  distance_m: 85.0
                  experienced: false
                - seen: false
                  lag_s: -173.0
                  distance_m: 33.0
                  experienced: false
                - seen: true
                  lag_s: -5.0
                  distance_m: 93.0
                  experienced: false
                - seen: false
                  lag_s: 2.0
                  distance_m: 54.0
                  experienced: false
                - seen: false
                  lag_s: -60.0
                  distance_m: 80.0
                  experienced: false
                - seen: false
                  lag_s: 176.0
                  distance_m: 22.0
                  experienced: false
                - seen: false
                  lag_s: 115.0
                  distance_m: 12.0
                  experienced: false
                - seen: false
                  lag_s: 1.0
                  distance_m: 29.0
                  experienced: false
                - seen: false
                  lag_s: 149.0
                  distance_m: 49.0
                  experienced: false
                - seen: false
                  lag_s: 0.0
                  distance_m: 29.0
                  experienced: false
                - seen: false
                  lag_s: -10.0
                  distance_m: 29.0
                  experienced: false
                - seen: false
                  lag_s: 93.0
                  distance_m: 82.0
                  experienced: false
                - seen: false
                  lag_s: -95.0
                  distance_m: 16.0
                  experienced: false
                - seen: false
                  lag_s: -50.0
                  distance_m: 73.0
                  experienced: false
                - seen: false
                  lag_s: -52.0
                  distance_m: 4.0
                  experienced: false
                - seen: false
                  lag_s: -6.0
                  distance_m: 29.0
                  experienced: false
                - seen: false
                  lag_s: -64.0
                  distance_m: 39.0
                  experienced: false
                - seen: false
                  lag_s: 4.0
                  distance_m: 28.0
                  experienced: false
                - seen: true
                  lag_s: -141.0
                  distance_m: 23.0
                  experienced: false
                - seen: true
                  lag_s: -36.0
                  distance_m: 69.0
                  experienced: false
                - seen: false
                  lag_s: 128.0
                  distance_m: 50.0
                  experienced: false
                - seen: false
                  lag_s: 235.0
                  distance_m: 69.0
                  experienced: false
                - seen: false
                  lag_s: -174.0
                  distance_m: 64.0
                  experienced: false
                - seen: false
                  lag_s: -221.0
                  distance_m: 91.0
                  experienced: false
                - seen: true
                  lag_s: -189.0
                  distance_m: 43.0
                  experienced: false
                - seen: false
                  lag_s: 17.0
                  distance_m: 32.0
                  experienced: false
                - seen: false
                  lag_s: 125.0
                  distance_m: 45.0
                  experienced: false
                - seen: false
                  lag_s: 236.0
                  distance_m: 56.0
                  experienced: false
                - seen: false
                  lag_s: 57.0
                  distance_m: 32.0
                  experienced: false
                - seen: true
                  lag_s: -1.0
                  distance_m: 36.0
                  experienced: false
                - seen: false
                  lag_s: -35.0
                  distance_m: 25.0
                  experienced: false
                - seen: false
                  lag_s: -87.0
                  distance_m: 144.0
                  experienced: true
                - seen: false
                  lag_s: -48.0
                  distance_m: 199.0
                  experienced: true
                - seen: false
                  lag_s: -97.0
                  distance_m: 133.0
                  experienced: true
                - seen: false
                  lag_s: 137.0
                  distance_m: 192.0
                  experienced: true
                - seen: true
                  lag_s: 233.0
                  distance_m: 126.0
                  experienced: true
                - seen: false
                  lag_s: 6.0
                  distance_m: 170.0
                  experienced: true
                - seen: false
                  lag_s: 83.0
                  distance_m: 169.0
                  experienced: true
                - seen: false
                  lag_s: 89.0
                  distance_m: 196.0
                  experienced: true
                - seen: false
                  lag_s: -38.0
                  distance_m: 167.0
                  experienced: true
                - seen: true
                  lag_s: -10.0
                  distance_m: 171.0
                  experienced: true
                - seen: false
                  lag_s: 78.0
                  distance_m: 185.0
                  experienced: true
                - seen: false
                  lag_s: -101.0
                  distance_m: 184.0
                  experienced: true
                - seen: false
                  lag_s: -102.0
                  distance_m: 149.0
                  experienced: true
                - seen: true
                  lag_s: -20.0
                  distance_m: 190.0
                  experienced: true
                - seen: false
                  lag_s: -17.0
                  distance_m: 133.0
                  experienced: true
                - seen: false
                  lag_s: -222.0
                  distance_m: 180.0
                  experienced: true
                - seen: false
                  lag_s: -34.0
                  distance_m: 110.0
                  experienced: true
                - seen: false
                  lag_s: -99.0
                  distance_m: 130.0
                  experienced: true
                - seen: false
                  lag_s: -161.0
                  distance_m: 111.0
                  experienced: true
                - seen: true
                  lag_s: -71.0
                  distance_m: 115.0
                  experienced: true
                - seen: false
                  lag_s: -128.0
                  distance_m: 105.0
                  experienced: true
                - seen: false
                  lag_s: 37.0
                  distance_m: 148.0
                  experienced: true
                - seen: false
                  lag_s: -44.0
                  distance_m: 139.0
                  experienced: true
                - seen: false
                  lag_s: -34.0
                  distance_m: 163.0
                  experienced: true
                - seen: true
                  lag_s: 14.0
                  distance_m: 114.0
                  experienced: true
                - seen: false
                  lag_s: -150.0
                  distance_m: 191.0
                  experienced: true
                - seen: true
                  lag_s: 23.0
                  distance_m: 144.0
                  experienced: true
                - seen: false
                  lag_s: -45.0
                  distance_m: 125.0
                  experienced: true
                - seen: false
                  lag_s: 3.0
                  distance_m: 123.0
                  experienced: true
                - seen: true
                  lag_s: 8.0
                  distance_m: 170.0
                  experienced: true
                - seen: true
                  lag_s: 64.0
                  distance_m: 145.0
                  experienced: true
                - seen: false
                  lag_s: -83.0
                  distance_m: 124.0
                  experienced: true
                - seen: false
                  lag_s: 115.0
                  distance_m: 169.0
                  experienced: true
                - seen: false
                  lag_s: 34.0
                  distance_m: 126.0
                  experienced: true
                - seen: true
                  lag_s: 20.0
                  distance_m: 133.0
                  experienced: true
                - seen: true
                  lag_s: 43.0
                  distance_m: 173.0
                  experienced: true
                - seen: false
                  lag_s: -0.0
                  distance_m: 167.0
                  experienced: true
                - seen: false
                  lag_s: 146.0
                  distance_m: 183.0
                  experienced: true
                - seen: false
                  lag_s: 101.0
                  distance_m: 115.0
                  experienced: true
                - seen: false
                  lag_s: -100.0
                  distance_m: 187.0
                  experienced: true
                - seen: false
                  lag_s: -236.0
                  distance_m: 123.0
                  experienced: true
                - seen: false
                  lag_s: -2.0
                  distance_m: 150.0
                  experienced: true
                - seen: false
                  lag_s: 54.0
                  distance_m: 114.0
                  experienced: true
                - seen: false
                  lag_s: 5.0
                  distance_m: 188.0
                  experienced: true
                - seen: false
                  lag_s: 178.0
                  distance_m: 186.0
                  experienced: true
                - seen: false
                  lag_s: -190.0
                  distance_m: 157.0
                  experienced: true
                - seen: false
                  lag_s: -15.0
                  distance_m: 120.0
                  experienced: true
                - seen: false
                  lag_s: 71.0
                  distance_m: 111.0
                  experienced: true
                - seen: false
                  lag_s: 146.0
                  distance_m: 137.0
                  experienced: true
                - seen: true
                  lag_s: -0.0
                  distance_m: 105.0
                  experienced: true
                - seen: false
                  lag_s: -69.0
                  distance_m: 143.0
                  experienced: true
                - seen: false
                  lag_s: 32.0
                  distance_m: 196.0
                  experienced: true
                - seen: false
                  lag_s: -1.0
                  distance_m: 195.0
                  experienced: true
                - seen: false
                  lag_s: 10.0
                  distance_m: 158.0
                  experienced: true
                - seen: false
                  lag_s: -131.0
                  distance_m: 132.0
                  experienced: true
                - seen: false
                  lag_s: 126.0
                  distance_m: 153.0
                  experienced: true
                - seen: false
                  lag_s: -18.0
                  distance_m: 133.0
                  experienced: true
                - seen: true
                  lag_s: -167.0
                  distance_m: 167.0
                  experienced: true
                - seen: true
                  lag_s: 6.0
                  distance_m: 129.0
                  experienced: true
                - seen: false
                  lag_s: 96.0
                  distance_m: 132.0
                  experienced: true
                - seen: false
                  lag_s: -197.0
                  distance_m: 104.0
                  experienced: true
                - seen: false
                  lag_s: 48.0
                  distance_m: 131.0
                  experienced: true
                - seen: false
                  lag_s: 2.0
                  distance_m: 176.0
                  experienced: true
                - seen: false
                  lag_s: 127.0
                  distance_m: 145.0
                  experienced: true
                - seen: false
                  lag_s: -204.0
                  distance_m: 187.0
                  experienced: true
                - seen: true
                  lag_s: 3.0
                  distance_m: 142.0
                  experienced: true
                - seen: false
                  lag_s: -35.0
                  distance_m: 107.0
                  experienced: true
                - seen: false
                  lag_s: -2.0
                  distance_m: 142.0
                  experienced: true
                - seen: false
                  lag_s: 35.0
                  distance_m: 157.0
                  experienced: true
                - seen: false
                  lag_s: 70.0
                  distance_m: 180.0
                  experienced: true
                - seen: false
                  lag_s: -159.0
                  distance_m: 184.0
                  experienced: true
                - seen: false
                  lag_s: -64.0
                  distance_m: 135.0
                  experienced: true
          multipart/form-data:
            schema:
              type: object
              properties:
                trials:
                  type: string
                  format: binary
                  description: The `trials` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                options:
                  type: string
                  description: As JSON text.
      summary: Estimate g(0) from trials
      description: 'Eqs. 8-10 by maximum likelihood, with likelihood ratio tests, and g(0) with its standard
        error

        and profile likelihood limits. The example is 164 simulated trials.'
      tags:
      - g0
      security:
      - {}
      - token: []
  /v1/g0/estimate:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/G0Estimate'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/G0EstimateRequest'
            example:
              parameters:
                dive_rate: 0.0078
                surface_rate: 0.0172
                intercept: -1.184
                observer: 3.037
                distance: -1.983
      summary: Compute g(0) from fitted parameters
      description: 'Eqs. 1, 2 and 4 on the line, with delta-method standard errors if the covariance is
        given. The

        example is the paper''s Table 2.'
      tags:
      - g0
      security:
      - {}
      - token: []
  /v1/import/granite-canyon:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportedLogs'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FieldLogsRequest'
            example:
              logs:
                made-up.dat: "001 B\t01/10/2031\t07:30:00\n002 P\t01/10/2031\t07:30:00\tAAA\tBBB\tN\n\
                  003 V\t01/10/2031\t07:30:00\t2\t3\n004 S\t01/10/2031\t07:52:10\t1\t262\t1.68\t1\t1\t\
                  AAA\tBBB\t2\t3\t\tSouth\n005 S\t01/10/2031\t08:09:40\t1\t230\t1.57\t1.1\t2\tAAA\tBBB\t\
                  2\t3\t\tSouth\n006 V\t01/10/2031\t08:30:00\t3\t3\n007 S\t01/10/2031\t08:41:05\t2\t238\t\
                  0.55\t4\t1\tAAA\tBBB\t3\t3\t\tNorth\n008 E\t01/10/2031\t09:00:00\n"
          multipart/form-data:
            schema:
              type: object
              properties:
                logs:
                  type: array
                  items:
                    type: string
                    format: binary
                  description: In JSON, each file's text, or the list of its lines, under its name. In
                    a form, the files themselves or a zip of them. Files that are not logs are passed
                    over.
                station:
                  type: string
                  description: The station of the logs that do not name theirs.
                stations:
                  type: string
                  description: For a pattern of file names, the station of every log that fits it, whatever
                    the log says. As JSON text.
                exclude:
                  type: string
                  description: Patterns of the files or folders to leave out. As JSON text.
                drones:
                  type: array
                  items:
                    type: string
                    format: binary
                  description: '`GROUPS_BEST.csv` of NOAA''s GrayWhale_GroupSize_UAS, given as the logs
                    are, or in a form a zip of that clone. Its pods become the `calibration`. They are
                    the data of a NOAA draft.'
      summary: Import the field logs of Granite Canyon
      description: 'Turns the daily logs that NOAA has kept since 2009 into `tables`, which the estimators
        take as

        they are. `notes` gives the file and line of all that was skipped or mended. The limit

        `log_lines` bounds the size of the job. With `drones`, the tables include a calibration.'
      tags:
      - import
      security:
      - {}
      - token: []
  /v1/molt/change-in-ratio:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MoltRatio'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MoltRatioRequest'
            example:
              tables:
                surveys:
                - day: 0
                  molting: 0
                  pre_molt: 56
                  total: 56
                  haul_out: 0.91
                - day: 8
                  molting: 1
                  pre_molt: 48
                  total: 49
                  haul_out: 0.91
                - day: 16
                  molting: 1
                  pre_molt: 46
                  total: 47
                  haul_out: 0.91
                - day: 24
                  molting: 0
                  pre_molt: 57
                  total: 58
                  haul_out: 0.91
                - day: 32
                  molting: 3
                  pre_molt: 57
                  total: 61
                  haul_out: 0.91
                - day: 40
                  molting: 2
                  pre_molt: 43
                  total: 47
                  haul_out: 0.91
                - day: 48
                  molting: 7
                  pre_molt: 40
                  total: 51
                  haul_out: 0.91
                - day: 56
                  molting: 5
                  pre_molt: 45
                  total: 61
                  haul_out: 0.91
                - day: 64
                  molting: 11
                  pre_molt: 49
                  total: 70
                  haul_out: 0.91
                - day: 72
                  molting: 16
                  pre_molt: 41
                  total: 74
                  haul_out: 0.91
                - day: 80
                  molting: 18
                  pre_molt: 30
                  total: 77
                  haul_out: 0.91
                - day: 88
                  molting: 9
                  pre_molt: 28
                  total: 75
                  haul_out: 0.91
                - day: 96
                  molting: 11
                  pre_molt: 25
                  total: 81
                  haul_out: 0.91
                - day: 104
                  molting: 7
                  pre_molt: 16
                  total: 62
                  haul_out: 0.91
                - day: 112
                  molting: 12
                  pre_molt: 15
                  total: 69
                  haul_out: 0.91
                - day: 120
                  molting: 9
                  pre_molt: 7
                  total: 67
                  haul_out: 0.91
                onset:
                - first_day: 1
                  last_day: 15
                  probability: 0.0005
                - first_day: 16
                  last_day: 30
                  probability: 0.001
                - first_day: 31
                  last_day: 45
                  probability: 0.0034
                - first_day: 46
                  last_day: 60
                  probability: 0.0078
                - first_day: 61
                  last_day: 75
                  probability: 0.0137
                - first_day: 76
                  last_day: 90
                  probability: 0.0127
                - first_day: 91
                  last_day: 105
                  probability: 0.0074
                - first_day: 106
                  last_day: 120
                  probability: 0.0083
                duration:
                - days: 4
                  probability: 0.0139
                - days: 5
                  probability: 0.0208
                - days: 6
                  probability: 0.0903
                - days: 7
                  probability: 0.0972
                - days: 8
                  probability: 0.2222
                - days: 9
                  probability: 0.1875
                - days: 10
                  probability: 0.1806
                - days: 11
                  probability: 0.0972
                - days: 12
                  probability: 0.0764
                - days: 13
                  probability: 0.0139
              options:
                last_day: 80
          multipart/form-data:
            schema:
              type: object
              properties:
                surveys:
                  type: string
                  format: binary
                  description: The `surveys` table, as CSV, TSV or a workbook.
                onset:
                  type: string
                  format: binary
                  description: The `onset` table, as CSV, TSV or a workbook.
                duration:
                  type: string
                  format: binary
                  description: The `duration` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                options:
                  type: string
                  description: As JSON text.
      summary: Estimate a population by change in ratio
      description: 'The general estimator, DeMaster''s or Eberhardt''s, from molts begun and from molts
        completed,

        with a delta-method variance. The example is the molt report''s hypothetical one.'
      tags:
      - molt
      security:
      - {}
      - token: []
  /v1/molt/least-squares:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MoltLeastSquares'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MoltLeastSquaresRequest'
            example:
              tables:
                surveys:
                - day: 0
                  molting: 0
                  pre_molt: 56
                  total: 56
                  haul_out: 0.91
                - day: 8
                  molting: 1
                  pre_molt: 48
                  total: 49
                  haul_out: 0.91
                - day: 16
                  molting: 1
                  pre_molt: 46
                  total: 47
                  haul_out: 0.91
                - day: 24
                  molting: 0
                  pre_molt: 57
                  total: 58
                  haul_out: 0.91
                - day: 32
                  molting: 3
                  pre_molt: 57
                  total: 61
                  haul_out: 0.91
                - day: 40
                  molting: 2
                  pre_molt: 43
                  total: 47
                  haul_out: 0.91
                - day: 48
                  molting: 7
                  pre_molt: 40
                  total: 51
                  haul_out: 0.91
                - day: 56
                  molting: 5
                  pre_molt: 45
                  total: 61
                  haul_out: 0.91
                - day: 64
                  molting: 11
                  pre_molt: 49
                  total: 70
                  haul_out: 0.91
                - day: 72
                  molting: 16
                  pre_molt: 41
                  total: 74
                  haul_out: 0.91
                - day: 80
                  molting: 18
                  pre_molt: 30
                  total: 77
                  haul_out: 0.91
                - day: 88
                  molting: 9
                  pre_molt: 28
                  total: 75
                  haul_out: 0.91
                - day: 96
                  molting: 11
                  pre_molt: 25
                  total: 81
                  haul_out: 0.91
                - day: 104
                  molting: 7
                  pre_molt: 16
                  total: 62
                  haul_out: 0.91
                - day: 112
                  molting: 12
                  pre_molt: 15
                  total: 69
                  haul_out: 0.91
                - day: 120
                  molting: 9
                  pre_molt: 7
                  total: 67
                  haul_out: 0.91
                onset:
                - first_day: 1
                  last_day: 15
                  probability: 0.0005
                - first_day: 16
                  last_day: 30
                  probability: 0.001
                - first_day: 31
                  last_day: 45
                  probability: 0.0034
                - first_day: 46
                  last_day: 60
                  probability: 0.0078
                - first_day: 61
                  last_day: 75
                  probability: 0.0137
                - first_day: 76
                  last_day: 90
                  probability: 0.0127
                - first_day: 91
                  last_day: 105
                  probability: 0.0074
                - first_day: 106
                  last_day: 120
                  probability: 0.0083
                duration:
                - days: 4
                  probability: 0.0139
                - days: 5
                  probability: 0.0208
                - days: 6
                  probability: 0.0903
                - days: 7
                  probability: 0.0972
                - days: 8
                  probability: 0.2222
                - days: 9
                  probability: 0.1875
                - days: 10
                  probability: 0.1806
                - days: 11
                  probability: 0.0972
                - days: 12
                  probability: 0.0764
                - days: 13
                  probability: 0.0139
          multipart/form-data:
            schema:
              type: object
              properties:
                surveys:
                  type: string
                  format: binary
                  description: The `surveys` table, as CSV, TSV or a workbook.
                onset:
                  type: string
                  format: binary
                  description: The `onset` table, as CSV, TSV or a workbook.
                duration:
                  type: string
                  format: binary
                  description: The `duration` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                options:
                  type: string
                  description: As JSON text.
      summary: Estimate a population by least squares
      description: 'The additive, multiplicative and weighted fits to the counts of molting seals, with
        limits.

        The example is the molt report''s hypothetical one.'
      tags:
      - molt
      security:
      - {}
      - token: []
  /v1/n-mixture:
    post:
      parameters:
      - in: query
        name: format
        description: '`table` is separated by spaces, for R''s `read.table`. `iwc` is the block of abundances
          that the IWC''s gray whale trials read. By default `Accept` decides (application/json, text/csv
          or text/plain), and failing that it is `json`.'
        schema:
          type: string
          enum:
          - json
          - csv
          - table
          - iwc
        required: false
      responses:
        '200':
          description: OK
          headers:
            X-Warnings:
              description: The codes of the warnings, separated by commas. Absent if there are none. Only
                the JSON answer has their messages.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NMixture'
            text/csv:
              schema:
                type: string
            text/plain:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NMixtureRequest'
            example:
              dataset: demo-shifts
              options:
                draws: 2000
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of `tables`. `demo`, a simulated
                    survey, is always there.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                options:
                  type: string
                  description: As JSON text.
      tags:
      - n-mixture
      summary: Estimate each season's abundance by the N-mixture model
      description: This is the model of the official estimates since 2006/07. Each `watch` is a shift,
        and shifts that two stations counted give the share of whales that are missed. The posterior is
        sampled, which takes some seconds. The limits `shifts`, `draws`, `coefficients` and `paired_whales`
        bound the job.
      security:
      - {}
      - token: []
  /v1/n-mixture/covariance:
    post:
      parameters:
      - in: query
        name: format
        description: '`table` is separated by spaces, for R''s `read.table`. `iwc` is the block of abundances
          that the IWC''s gray whale trials read. By default `Accept` decides (application/json, text/csv
          or text/plain), and failing that it is `json`.'
        schema:
          type: string
          enum:
          - json
          - csv
          - table
          - iwc
        required: false
      - in: query
        name: scale
        description: 'Of both the estimates and the matrix: whales, or their natural log.'
        schema:
          type: string
          default: natural
          enum:
          - natural
          - log
        required: false
      - in: query
        name: part
        description: What a `csv` or `table` answer holds. JSON holds both.
        schema:
          type: string
          default: matrix
          enum:
          - matrix
          - estimates
        required: false
      responses:
        '200':
          description: OK
          headers:
            X-Warnings:
              description: The codes of the warnings, separated by commas. Absent if there are none. Only
                the JSON answer has their messages.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Estimates'
            text/csv:
              schema:
                type: string
            text/plain:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NMixtureRequest'
            example:
              dataset: demo-shifts
              options:
                draws: 2000
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of `tables`. `demo`, a simulated
                    survey, is always there.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                options:
                  type: string
                  description: As JSON text.
      tags:
      - n-mixture
      summary: Give the N-mixture estimates and their matrix alone
      description: Takes what `/v1/n-mixture` takes, and answers as `/v1/covariance` does.
      security:
      - {}
      - token: []
  /healthz:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
      summary: Say that the service is up
      description: It answers at once, however busy the workers are, and needs no token.
      tags:
      - operation
  /metrics:
    get:
      responses:
        '200':
          description: OK
          content:
            text/plain:
              schema:
                type: string
      summary: Give Prometheus metrics
      description: They cover all the workers of this replica, and need no token.
      tags:
      - operation
  /v1/record:
    post:
      parameters:
      - in: query
        name: format
        description: '`table` is separated by spaces, for R''s `read.table`. `iwc` is the block of abundances
          that the IWC''s gray whale trials read. By default `Accept` decides (application/json, text/csv
          or text/plain), and failing that it is `json`.'
        schema:
          type: string
          enum:
          - json
          - csv
          - table
          - iwc
        required: false
      - in: query
        name: part
        description: '`seasons` is the whole record, or in `csv` and `table` a row a season. The others
          are as `/v1/covariance` gives them.'
        schema:
          type: string
          default: seasons
          enum:
          - seasons
          - matrix
          - estimates
        required: false
      - in: query
        name: scale
        description: 'Of the parts `matrix` and `estimates`: whales, or their natural log.'
        schema:
          type: string
          default: natural
          enum:
          - natural
          - log
        required: false
      responses:
        '200':
          description: OK
          headers:
            X-Warnings:
              description: The codes of the warnings, separated by commas. Absent if there are none. Only
                the JSON answer has their messages.
              schema:
                type: string
          content:
            application/json:
              schema:
                anyOf:
                - $ref: '#/components/schemas/Record'
                - $ref: '#/components/schemas/Estimates'
            text/csv:
              schema:
                type: string
            text/plain:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RecordRequest'
            example:
              series:
              - name: early
                estimator: double-count
                dataset: demo
              - name: made-up
                seasons:
                - 2009
                - 2010
                estimates:
                - 9.9
                - 10.0
                matrix:
                - - 0.0025
                  - 0.0018
                - - 0.0018
                  - 0.0024
                scale: log
                night_cv: 0.033
      summary: Join series into one vector and one matrix
      description: 'Each series keeps its own matrix. Between two series, the covariance of the logs is
        the product

        of their night factors'' CVs, since one night study gave both. Surveys with pooled curves are

        estimated together, and share more. The result is positive semi-definite, or the request is

        refused. The example''s `demo` is simulated.'
      tags:
      - record
      security:
      - {}
      - token: []
  /v1/record/figure:
    post:
      parameters:
      - in: query
        name: format
        description: The image's format.
        schema:
          type: string
          default: svg
          enum:
          - svg
          - png
        required: false
      responses:
        '200':
          description: OK
          content:
            image/svg+xml:
              schema:
                type: string
                format: binary
            image/png:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RecordRequest'
            example:
              series:
              - name: early
                estimator: double-count
                dataset: demo
              - name: made-up
                seasons:
                - 2009
                - 2010
                estimates:
                - 9.9
                - 10.0
                matrix:
                - - 0.0025
                  - 0.0018
                - - 0.0018
                  - 0.0024
                scale: log
                night_cv: 0.033
      summary: Draw a record
      description: Takes what `/v1/record` takes. Shows every estimate with its interval, by series.
      tags:
      - record
      security:
      - {}
      - token: []
  /v1/record/report:
    post:
      responses:
        '200':
          description: OK
          content:
            text/html:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RecordReportRequest'
            example:
              series:
              - name: demo
                estimator: double-count
                dataset: demo
              report:
                r_max: 0.062
                recovery_factor: 1
                spans:
                - name: A made-up event
                  first_year: 2010
                  last_year: 2012
      summary: Make a report of a record
      description: 'Takes what `/v1/record` takes, and `report`. The answer is one HTML page, which opens
        with the

        latest estimate and its change since the season before. Then come the whole series, the median

        dates, N_min, and the potential biological removal if its two constants are given. The

        example''s `demo` is simulated.'
      tags:
      - record_report
      security:
      - {}
      - token: []
  /v1/report:
    post:
      responses:
        '200':
          description: OK
          content:
            text/html:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EstimatorRequest'
            example:
              dataset: demo
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of `tables`. `demo`, a simulated
                    survey, is always there.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
                calibration_fit:
                  type: string
                  description: A fit to use in place of the calibration table. As JSON text.
                options:
                  type: string
                  description: Those of the `estimator`. As JSON text.
                estimator:
                  type: string
                  description: The estimator of abundance.
      summary: Make a report of the series
      description: 'Takes what `/v1/series` takes, or an `estimator` with what its own route takes. The
        answer is

        one HTML page with no script, which needs no other file. It has the figures, tables and

        warnings, and carries the series and the matrix as CSV.'
      tags:
      - report
      security:
      - {}
      - token: []
  /v1/simulate:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Simulation'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SimulationRequest'
            example:
              seed: 7
              seasons: 3
              paired_seasons: 2
      summary: Simulate a survey
      description: 'Gives its tables and the truth behind them. The limits `simulated_seasons` and

        `simulated_whales` bound its size.'
      tags:
      - simulate
      security:
      - {}
      - token: []
  /v1/validate:
    post:
      parameters:
      - in: query
        name: with_tables
        description: Also answer the tables, as they were read.
        schema:
          type: boolean
          default: false
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ValidatedSurvey'
        '400':
          $ref: '#/components/responses/BadRequest'
        '401':
          $ref: '#/components/responses/Unauthorized'
        '404':
          $ref: '#/components/responses/NotFound'
        '408':
          $ref: '#/components/responses/RequestTimeout'
        '413':
          $ref: '#/components/responses/ContentTooLarge'
        '415':
          $ref: '#/components/responses/UnsupportedMediaType'
        '422':
          $ref: '#/components/responses/UnprocessableContent'
        '503':
          $ref: '#/components/responses/ServiceUnavailable'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SurveyRequest'
            example:
              dataset: demo
          multipart/form-data:
            schema:
              type: object
              properties:
                effort:
                  type: string
                  format: binary
                  description: The `effort` table, as CSV, TSV or a workbook.
                sightings:
                  type: string
                  format: binary
                  description: The `sightings` table, as CSV, TSV or a workbook.
                calibration:
                  type: string
                  format: binary
                  description: The `calibration` table, as CSV, TSV or a workbook.
                paired:
                  type: string
                  format: binary
                  description: The `paired` table, as CSV, TSV or a workbook.
                seasons:
                  type: string
                  format: binary
                  description: The `seasons` table, as CSV, TSV or a workbook.
                about:
                  type: string
                  format: binary
                  description: The `about` table, as CSV, TSV or a workbook.
                tables:
                  type: string
                  format: binary
                  description: A workbook with a sheet a table, or a file that is named after its table.
                dataset:
                  type: string
                  description: A dataset that the service holds, in place of `tables`. `demo`, a simulated
                    survey, is always there.
                mapping:
                  type: string
                  description: 'Your own names, each with the name that it stands for. `Counts: sightings`
                    names a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North:
                    primary` a value. Without the table, an entry holds for every table that has the column.
                    An empty name leaves a column out, or makes a value missing. As JSON text.'
      summary: Check a survey's tables
      description: 'Runs the checks that every route runs on its tables. Faults come back all at once
        as a 422, by

        table, row and column. Tables that pass may still be too thin for the model.'
      tags:
      - validate
      security:
      - {}
      - token: []
tags:
- name: assessment
  description: Trend and potential biological removal.
- name: census
  description: The shore census of Reilly, Rice and Wolman (1983).
- name: datasets
  description: Surveys that the service holds.
- name: sensitivity
  description: The series under other choices.
- name: series
  description: Gray whale abundance, by Laake et al. (2009). It needs a season with two stations, and
    a calibration of pod sizes.
- name: steps
  description: The steps of `/v1/series`, one at a time. A step runs afresh, after any earlier steps whose
    products are missing, and drops what was made from its old products. Its answer is the body of the
    next. The examples' numbers are made up, and `demo` is simulated.
- name: estimators
  description: The estimators of abundance.
- name: g0
  description: Aerial g(0), after Laake, Calambokidis, Osmek and Rugh (1997).
- name: import
  description: Make a survey's tables from field logs.
- name: molt
  description: Monk seals, from counts in the molt season.
- name: n-mixture
  description: The N-mixture model of Durban et al. (2015), for counts in 90-minute shifts. It gives the
    official estimates since 2006/07.
- name: operation
  description: Health and metrics.
- name: record
  description: Several series, with one matrix.
- name: record_report
  description: A record as a report.
- name: report
  description: The series as a report.
- name: simulate
  description: Simulated surveys with a known truth.
- name: validate
  description: Check a survey's tables.
openapi: 3.0.3
components:
  schemas:
    Fault:
      type: object
      properties:
        table:
          type: string
          description: The table at fault.
          example: sightings
          nullable: true
        row:
          type: integer
          description: Its data row, counted from 1.
          example: 12
          nullable: true
        column:
          type: string
          description: Its column or, with no table, the path of an option.
          example: pod_size
          nullable: true
        value:
          type: string
          description: The value that was refused.
          example: '0'
          nullable: true
        season:
          type: integer
          description: The season at fault.
          example: 1987
          nullable: true
        message:
          type: string
          description: The cause.
      required:
      - message
      additionalProperties: false
    Notice:
      type: object
      properties:
        code:
          type: string
          description: A stable name for the kind of warning.
        message:
          type: string
          description: What was found, and what it means.
        season:
          type: integer
          description: The season concerned, if only one is.
          nullable: true
        severity:
          type: string
          enum:
          - serious
          - caution
          - note
          description: '`serious`: it can change the number, or make its error wrong. `caution`: something
            was left out or assumed. `note`: the method''s ordinary course. Always in an answer.'
      required:
      - code
      - message
      additionalProperties: false
    Problem:
      type: object
      properties:
        type:
          type: string
          description: Always `about:blank`.
          example: about:blank
        title:
          type: string
          description: The name of the status.
        status:
          type: integer
          description: The HTTP status.
          example: 422
        detail:
          type: string
          description: What went wrong.
        errors:
          type: array
          description: The faults, up to a cap.
          items:
            $ref: '#/components/schemas/Fault'
        error_count:
          type: integer
          description: How many faults there are, listed or not.
          example: 1
        warnings:
          type: array
          description: The warnings of the input, which often hold the cause.
          items:
            $ref: '#/components/schemas/Notice'
      required:
      - detail
      - status
      - title
      - type
      additionalProperties: false
    PaginationMetadata:
      type: object
      properties:
        total:
          type: integer
          description: Total number of items.
        total_pages:
          type: integer
          description: Total number of pages.
        first_page:
          type: integer
          description: First available page number.
        last_page:
          type: integer
          description: Last available page number.
        page:
          type: integer
          description: Current page number.
        previous_page:
          type: integer
          description: Previous page number.
        next_page:
          type: integer
          description: Next page number.
      additionalProperties: false
    Provenance:
      type: object
      properties:
        version:
          type: string
          description: The version of shorecount.
        input_sha256:
          type: string
          description: A digest of the tables' values and any `calibration_fit`, whatever their format;
            or of the estimates that were sent. Absent where the input was a few numbers.
        title:
          type: string
          description: What the survey is of. Absent for gray whales with no title.
      required:
      - version
      additionalProperties: false
    TrendOptions:
      type: object
      properties:
        first_season:
          type: integer
          minimum: 0
          maximum: 9999
          description: Earlier seasons are left out. A label, such as `2006/07`, is read too.
          nullable: true
        last_season:
          type: integer
          minimum: 0
          maximum: 9999
          description: Later seasons are left out. A label, such as `2006/07`, is read too.
          nullable: true
        additional_variance:
          type: boolean
          default: false
          description: Whether to estimate, by REML, a variance that each season has beyond its stated
            one.
        confidence:
          type: number
          default: 0.95
          minimum: 0.0
          maximum: 0.999999
          description: The level of every interval.
          exclusiveMinimum: true
        series_levels:
          type: boolean
          default: false
          description: Whether each series of a record has a level of its own, about one rate.
      additionalProperties: false
    TrendRequest:
      type: object
      properties:
        labels:
          type: array
          description: Such as `2006/2007`. They must name `seasons`, in order. In a record, bare years
            mark a migration that lies within a calendar year.
          items:
            type: string
        row_labels:
          type: array
          description: Of the matrix's rows, which are matched to `seasons` by them.
          items:
            type: string
        column_labels:
          type: array
          description: Of its columns. Either of the two may stand for both.
          items:
            type: string
        estimate_labels:
          type: array
          description: Of `estimates`, likewise. They may stand for `seasons`.
          items:
            type: string
        provenance:
          description: That of the estimates. A record keeps its `title`.
          allOf:
          - $ref: '#/components/schemas/Provenance'
        seasons:
          type: array
          description: The year of each estimate. A label, such as `2006/2007`, is read too.
          items:
            type: integer
            minimum: 0
            maximum: 9999
        estimates:
          type: array
          description: Animals, or their natural log.
          items:
            type: number
        matrix:
          type: array
          description: The covariance of the estimates.
          items:
            type: array
            items:
              type: number
        scale:
          type: string
          default: natural
          enum:
          - natural
          - log
          description: Of both the estimates and the matrix.
        options:
          $ref: '#/components/schemas/TrendOptions'
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        series:
          type: array
          description: In a record, the series of each estimate.
          items:
            type: string
      required:
      - estimates
      - matrix
      - seasons
      additionalProperties: false
    Line:
      type: object
      properties:
        origin:
          type: integer
          description: The season at which the line is `intercept`.
        intercept:
          type: number
          description: In log animals; for `linear`, in animals.
        intercept_se:
          type: number
          description: Its standard error.
        rate:
          type: number
          description: The change a year in log animals; for `linear`, in animals.
        se:
          type: number
          description: The rate's standard error.
        lower:
          type: number
          description: The lower end of the rate's interval.
        upper:
          type: number
          description: The upper end.
      required:
      - intercept
      - intercept_se
      - lower
      - origin
      - rate
      - se
      - upper
      additionalProperties: false
    Level:
      type: object
      properties:
        series:
          type: string
          description: The series.
        reference:
          type: string
          description: The series of the earliest season, whose level the lines have.
        difference:
          type: number
          description: 0.1 is about 10% higher.
        se:
          type: number
          description: Its standard error.
        lower:
          type: number
          description: The lower end of its interval.
        upper:
          type: number
          description: The upper end.
      required:
      - difference
      - lower
      - reference
      - se
      - series
      - upper
      additionalProperties: false
    GoodnessOfFit:
      type: object
      properties:
        chi_square:
          type: number
          description: The weighted residual sum of squares.
        degrees_of_freedom:
          type: integer
          description: The seasons less two, and less any levels.
        p_value:
          type: number
          description: Null with two seasons.
          nullable: true
      required:
      - chi_square
      - degrees_of_freedom
      additionalProperties: false
    Trend:
      type: object
      properties:
        seasons:
          type: array
          description: Those in the range, in order.
          items:
            type: integer
        series:
          type: array
          description: For a record, the series of each.
          items:
            type: string
          nullable: true
        gls:
          description: On the log scale, with the full covariance.
          allOf:
          - $ref: '#/components/schemas/Line'
        levels:
          type: array
          description: Empty without `series_levels`.
          items:
            $ref: '#/components/schemas/Level'
        fitted:
          type: array
          description: That line at each season, with its series' level, in animals.
          items:
            type: number
        additional_variance:
          type: number
          description: On the log scale. Null unless it was asked for.
          nullable: true
        goodness_of_fit:
          $ref: '#/components/schemas/GoodnessOfFit'
        ignoring_covariance:
          description: The same from the variances alone.
          allOf:
          - $ref: '#/components/schemas/Line'
        linear:
          description: Unweighted, in animals (Reilly et al. 1983). Needs three seasons.
          anyOf:
          - $ref: '#/components/schemas/Line'
          - type: object
            nullable: true
        weighted_log:
          description: On the log scale with weights 1 / CV^2, from the same paper.
          anyOf:
          - $ref: '#/components/schemas/Line'
          - type: object
            nullable: true
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        options:
          $ref: '#/components/schemas/TrendOptions'
        provenance:
          $ref: '#/components/schemas/Provenance'
      required:
      - fitted
      - gls
      - goodness_of_fit
      - ignoring_covariance
      - levels
      - options
      - provenance
      - seasons
      - warnings
      additionalProperties: false
    RemovalRequest:
      type: object
      properties:
        abundance:
          type: number
          minimum: 0.0
          maximum: 1000000000000.0
          description: In animals.
          exclusiveMinimum: true
        cv:
          type: number
          minimum: 0.0
          maximum: 5.0
          description: 'Its coefficient of variation: 0.071, not 7.1.'
        r_max:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: The greatest rate of growth, a year.
          exclusiveMinimum: true
        recovery_factor:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: 1 for a stock at its optimum.
          exclusiveMinimum: true
      required:
      - abundance
      - cv
      - r_max
      - recovery_factor
      additionalProperties: false
    Removal:
      type: object
      properties:
        n_min:
          type: number
          description: The 20th percentile of the log-normal estimate, in animals.
        pbr:
          type: number
          description: n_min * r_max / 2 * recovery_factor, in animals a year.
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        provenance:
          $ref: '#/components/schemas/Provenance'
      required:
      - n_min
      - pbr
      - provenance
      - warnings
      additionalProperties: false
    EffortRow:
      type: object
      properties:
        season:
          type: integer
          description: 'The year in which the season starts. `1987/88` is read as 1987. If the column
            is left out, it is worked out from the dates. Also read from: `Start.year`.'
          example: 1987
          minimum: 1000
          maximum: 9997
        station:
          type: string
          enum:
          - primary
          - secondary
          - null
          description: By default primary.
          example: primary
          nullable: true
        period:
          type: string
          description: 'An id, unique in its season. Also read from: `key`.'
          example: 1987-017
          nullable: true
        watch:
          type: string
          description: 'An id shared by the periods that are screened together. By default each period
            is its own watch. Also read from: `watch.key`.'
          example: 1987-12-11 am
          nullable: true
        start:
          type: string
          description: 'In local clock time. Also read from: `begin`.'
          example: '1987-12-11T07:30:00'
        end:
          type: string
          description: In local clock time.
          example: '1987-12-11T10:30:00'
        observer:
          type: string
          description: Who kept watch. Needed in a season with two stations.
          example: ABC
          nullable: true
        visibility:
          type: number
          description: 'Visibility, from 1 (excellent) to 6 (useless); an average may be fractional. If
            it is missing, the watch is not used. Also read from: `vis`, `viscode`.'
          example: 3
          minimum: 1
          maximum: 6
          nullable: true
        beaufort:
          type: number
          description: 'Sea state on the Beaufort scale; an average may be fractional. If it is missing,
            the watch is not used. Also read from: `windforce`.'
          example: 2
          minimum: 0
          maximum: 12
          nullable: true
      required:
      - end
      - start
      additionalProperties: true
    SightingsRow:
      type: object
      properties:
        season:
          type: integer
          description: 'The year in which the season starts. `1987/88` is read as 1987. If the column
            is left out, it is worked out from the dates. Also read from: `Start.year`.'
          example: 1987
          minimum: 1000
          maximum: 9997
        station:
          type: string
          enum:
          - primary
          - secondary
          - null
          description: By default primary.
          example: primary
          nullable: true
        period:
          type: string
          description: 'The id of its effort period. By default the period that holds its time. Also read
            from: `key`.'
          example: 1987-017
          nullable: true
        time:
          type: string
          description: 'When the pod crossed the line abeam, in local clock time. Also read from: `datetime`.'
          example: '1987-12-11T09:41:30'
        distance_km:
          type: number
          description: 'Distance offshore. Needed in a season with two stations. Unit: km. Also read from:
            `distance`.'
          example: 2.1
          minimum: 0
          maximum: 100000
          exclusiveMinimum: true
          nullable: true
        pod_size:
          type: integer
          description: 'The size that was recorded. Unit: whales.'
          example: 2
          minimum: 1
          maximum: 1000
        observer:
          type: string
          description: By default the period's.
          example: ABC
          nullable: true
        visibility:
          type: number
          description: 'Visibility, from 1 (excellent) to 6 (useless); an average may be fractional. By
            default the period''s. Also read from: `vis`, `viscode`.'
          example: 3
          minimum: 1
          maximum: 6
          nullable: true
        beaufort:
          type: number
          description: 'Sea state on the Beaufort scale; an average may be fractional. By default the
            period''s. Also read from: `windforce`.'
          example: 2
          minimum: 0
          maximum: 12
          nullable: true
        solo:
          type: boolean
          description: 'Whether the primary station watched alone. By default true when the secondary
            station was off effort. Also read from: `only`.'
          example: true
          nullable: true
        log_pod:
          type: string
          description: An id that ties the pod to its field log. No estimate uses it.
          example: 2025-01-03 N 12
          nullable: true
        log_last_seen:
          type: string
          description: When the field log last has the pod, where that and not its crossing decides the
            period that it counts in.
          example: '1987-12-11T09:52:10'
          nullable: true
      required:
      - pod_size
      - time
      additionalProperties: true
    CalibrationRow:
      type: object
      properties:
        dataset:
          type: string
          description: 'The experiment. Also read from: `Year`.'
          example: 1993/1994
        method:
          type: string
          description: 'How the true size was found. Also read from: `Type`.'
          example: aerial
          nullable: true
        pod:
          type: string
          description: 'An id, unique in its dataset. Also read from: `ID`.'
          example: A
        observer:
          type: string
          description: Who made the estimate.
          example: ABC
        true_size:
          type: integer
          description: 'The pod''s true size. Unit: whales. Also read from: `True`.'
          example: 2
          minimum: 1
          maximum: 1000
        recorded_size:
          type: integer
          description: 'The size that the observer recorded. Unit: whales. Also read from: `Estimate`.'
          example: 2
          minimum: 1
          maximum: 1000
      required:
      - dataset
      - observer
      - pod
      - recorded_size
      - true_size
      additionalProperties: true
    PairedRow:
      type: object
      properties:
        season:
          type: integer
          description: 'The year in which the season starts. `1987/88` is read as 1987. If the column
            is left out, it is worked out from the dates. Also read from: `Start.year`.'
          example: 1987
          minimum: 1000
          maximum: 9997
        station:
          type: string
          enum:
          - primary
          - secondary
          description: The station that recorded the pod.
          example: primary
        time:
          type: string
          description: 'When the pod crossed the line abeam, in local clock time. Also read from: `datetime`.'
          example: '1987-12-11T09:41:30'
        distance_km:
          type: number
          description: 'Distance offshore. Unit: km. Also read from: `distance`.'
          example: 2.1
          minimum: 0
          maximum: 100000
          exclusiveMinimum: true
        pod_size:
          type: integer
          description: 'The size that was recorded. Unit: whales.'
          example: 2
          minimum: 1
          maximum: 1000
      required:
      - distance_km
      - pod_size
      - station
      - time
      additionalProperties: true
    SeasonsRow:
      type: object
      properties:
        season:
          type: integer
          description: 'The year in which the season starts. `1987/88` is read as 1987. If the column
            is left out, it is worked out from the dates. Also read from: `Start.year`.'
          example: 1987
          minimum: 1000
          maximum: 9997
        migration_start:
          type: string
          format: date
          description: The day from which time is counted.
          example: '1987-12-01'
        migration_days:
          type: integer
          description: 'Its length. Unit: days.'
          example: 90
          minimum: 1
          maximum: 366
      required:
      - migration_days
      - migration_start
      additionalProperties: true
    AboutRow:
      type: object
      properties:
        title:
          type: string
          description: The title of the report.
          example: Humpbacks at North Head
          nullable: true
        species:
          type: string
          description: By default the gray whale.
          example: humpback whale
          nullable: true
        night_factor:
          type: number
          description: Whales passing in a whole day, over those that the daytime rate implies. By default
            the gray whale's.
          example: 1.0
          minimum: 0.1
          maximum: 10
          nullable: true
        night_se:
          type: number
          description: The standard error of night_factor.
          example: 0.03
          minimum: 0
          maximum: 10
          nullable: true
      additionalProperties: true
    SurveyTables:
      type: object
      properties:
        effort:
          type: array
          description: One row for each period in which a station kept watch under constant conditions.
          items:
            $ref: '#/components/schemas/EffortRow'
        sightings:
          type: array
          description: One row for each pod that a station recorded.
          items:
            $ref: '#/components/schemas/SightingsRow'
        calibration:
          type: array
          description: One row for each observer's estimate of the size of a pod whose true size is known.
          items:
            $ref: '#/components/schemas/CalibrationRow'
        paired:
          type: array
          description: Both stations' sightings for matching, where they were worked up apart from the
            count. By default they are taken from sightings.
          items:
            $ref: '#/components/schemas/PairedRow'
        seasons:
          type: array
          description: The span of each season's migration. By default it starts on 1 December and lasts
            90 days, or 100 where effort runs past day 90.
          items:
            $ref: '#/components/schemas/SeasonsRow'
        about:
          type: array
          description: One row that says what was counted, for a survey of another species or place.
          items:
            $ref: '#/components/schemas/AboutRow'
      required:
      - effort
      - sightings
      additionalProperties: false
    CensusPodSizeOptions:
      type: object
      properties:
        bias:
          type: array
          default:
          - 0.35
          - 0.0
          - 0.0
          - 0.333
          minItems: 1
          maxItems: 100
          description: Whales added to a recorded size of 1, 2 and so on (eq. 1). The last value serves
            for all larger pods.
          items:
            type: number
            minimum: -100.0
            maximum: 100.0
        variance:
          type: array
          default:
          - 0.464
          - 0.0
          - 0.0
          - 0.612
          minItems: 1
          maxItems: 100
          description: The variance of one pod's corrected size, laid out as `bias` is.
          items:
            type: number
            minimum: 0.0
            maximum: 10000.0
      additionalProperties: false
    CensusOffshoreOptions:
      type: object
      properties:
        breaks_km:
          type: array
          default:
          - 1.207008
          - 2.414016
          minItems: 1
          maxItems: 19
          description: The outer edges of all distance classes but the last. Every pod within the last
            break is taken to be seen. The defaults are 0.75 and 1.5 statute miles.
          items:
            type: number
            minimum: 0.001
            maximum: 1000.0
        aerial_counts:
          type: array
          default:
          - 177
          - 477
          - 206
          minItems: 2
          maxItems: 20
          description: Whales seen from the air in each class (Table 5).
          items:
            type: integer
            minimum: 0
            maximum: 1000000000
        distance_trials:
          type: array
          default:
          - - 115
            - 58
            - 0
          - - 71
            - 227
            - 2
          - - 2
            - 60
            - 9
          minItems: 2
          maxItems: 20
          description: Counts of trials, a row an estimated class and a column a true class (Table 6).
          items:
            type: array
            minItems: 2
            maxItems: 20
            items:
              type: integer
              minimum: 0
              maximum: 1000000000
      additionalProperties: false
    CensusSubsampleOptions:
      type: object
      properties:
        first_hour:
          type: number
          default: 7.0
          minimum: 0.0
          maximum: 23.0
          description: The hour at which the first block opens.
        hours:
          type: number
          default: 2.0
          minimum: 0.25
          maximum: 12.0
          description: The length of a block.
        count:
          type: integer
          default: 5
          minimum: 2
          maximum: 12
          description: How many blocks.
      additionalProperties: false
    CensusOptions:
      type: object
      properties:
        method:
          type: string
          default: published
          enum:
          - published
          - revised
          description: '`published` follows the paper. `revised` fits the timing allowing for the days
            not watched, and has counting noise in its standard error.'
        max_visibility:
          type: number
          default: 4.0
          minimum: 1.0
          maximum: 6.0
          description: A day with a worse mean visibility is filled in from the timing model (eq. 8).
        pod_size:
          $ref: '#/components/schemas/CensusPodSizeOptions'
        offshore:
          $ref: '#/components/schemas/CensusOffshoreOptions'
        subsamples:
          $ref: '#/components/schemas/CensusSubsampleOptions'
        confidence:
          type: number
          default: 0.95
          minimum: 0.5
          maximum: 0.9999
          description: The level of intervals and of contrasts.
      additionalProperties: false
    CensusRequest:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/SurveyTables'
        dataset:
          type: string
          description: A dataset that the service holds, in place of `tables`. `demo`, a simulated survey,
            is always there.
          example: demo
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
        options:
          $ref: '#/components/schemas/CensusOptions'
      additionalProperties: false
    CensusGamma:
      type: object
      properties:
        origin:
          type: string
          description: The local time at which days are 0.
          example: '1979-12-09T12:00:00'
        scale:
          type: number
          description: Alpha, in days.
        shape:
          type: number
          description: Beta.
        covariance:
          type: array
          description: The covariance of scale and shape.
          items:
            type: array
            items:
              type: number
        mean_day:
          type: number
          description: Scale times shape.
        mean_date:
          type: string
          description: The date on which the mean falls.
          example: '1980-01-13'
        sd_days:
          type: number
          description: The standard deviation of the time of passage.
        days_fitted:
          type: integer
          description: The usable days, to which the model is fitted.
      additionalProperties: false
    CensusOffshore:
      type: object
      properties:
        pods:
          type: integer
          description: Pods with a distance, on usable days in the middle third of the census.
        recorded_shares:
          type: array
          description: Their whales' shares, by estimated class.
          items:
            type: number
        reclassified_shares:
          type: array
          description: The shares by true class (eq. 2).
          items:
            type: number
        shore_share:
          type: number
          description: The share within the last break, from shore.
        aerial_share:
          type: number
          description: The share within the last break, from the air.
        factor:
          type: number
          description: h, the ratio of the two (eq. 3).
        se:
          type: number
          description: The standard error of h.
      additionalProperties: false
    CensusComponents:
      type: object
      properties:
        counts:
          type: number
          description: Errors of pod size. With `revised`, all scatter of the daily totals.
        filled_days:
          type: number
          description: Filled days. With `revised` null, and in `counts`.
          nullable: true
        tails:
          type: number
          description: The tails. With `revised` null, and in `counts`.
          nullable: true
        offshore:
          type: number
          description: The offshore correction.
      additionalProperties: false
    CensusSubsamples:
      type: object
      properties:
        estimates:
          type: array
          description: The abundance from each block alone.
          items:
            type: number
        mean:
          type: number
          description: Their mean.
        variance:
          type: number
          description: 'Their variance: that of one block''s estimate, not of the mean.'
        chi_square:
          type: number
          description: Eq. 12.
        degrees_of_freedom:
          type: integer
          description: One less than the blocks.
        p_value:
          type: number
          description: Two-sided, for the equality of `variance` and the square of `se`.
      additionalProperties: false
    CensusSeason:
      type: object
      properties:
        season:
          type: integer
          description: The year in which the season starts.
        label:
          readOnly: true
          description: Its name.
          example: 1979/80
          type: string
        pods:
          type: integer
          description: Pods recorded, on all days.
        whales:
          type: integer
          description: Whales recorded, on all days.
        effort_hours:
          type: number
          description: Hours watched, on all days.
        census_days:
          type: integer
          description: Days from the first watched to the last.
        usable_days:
          type: integer
          description: Days that stand on their own count.
        abundance:
          type: number
          description: 'Eq. 11: `passage` times the offshore factor.'
        se:
          type: number
          description: Its standard error, by the delta method.
        cv:
          type: number
          description: Its coefficient of variation.
        lower:
          type: number
          description: 'The lower confidence limit: symmetric, or with `revised` log-normal.'
        upper:
          type: number
          description: The upper confidence limit.
        passage:
          type: number
          description: Whales that passed in sight of the station, tails included (eq. 10).
        covered:
          type: number
          description: Theta, the share of the migration that passed during the census.
        timing:
          $ref: '#/components/schemas/CensusGamma'
        offshore:
          $ref: '#/components/schemas/CensusOffshore'
        variance_components:
          $ref: '#/components/schemas/CensusComponents'
        subsamples:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/CensusSubsamples'
        unwatched_share:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: Of the whales, those before the first watch or after the last.
          nullable: true
        median_date:
          type: string
          format: date
          description: The day by which half the whales had passed.
          nullable: true
        median_date_lower:
          type: string
          format: date
          description: The earlier end of its interval.
          nullable: true
        median_date_upper:
          type: string
          format: date
          description: The later end.
          nullable: true
      additionalProperties: false
    CensusCovariance:
      type: object
      properties:
        seasons:
          type: array
          description: The seasons that have an abundance, in the order of the rows.
          items:
            type: integer
            minimum: 1000
            maximum: 9997
        matrix:
          type: array
          description: In whales squared.
          items:
            type: array
            items:
              type: number
        log_matrix:
          type: array
          description: 'Of the log abundances: log(1 + V_ij / (N_i N_j)), or in a posterior that of its
            draws.'
          items:
            type: array
            items:
              type: number
        correlation:
          type: array
          description: Of the abundances.
          items:
            type: array
            items:
              type: number
      required:
      - correlation
      - log_matrix
      - matrix
      - seasons
      additionalProperties: false
    CensusEstimate:
      type: object
      properties:
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        options:
          $ref: '#/components/schemas/CensusOptions'
        provenance:
          $ref: '#/components/schemas/Provenance'
        seasons:
          type: array
          items:
            $ref: '#/components/schemas/CensusSeason'
        covariance:
          $ref: '#/components/schemas/CensusCovariance'
      required:
      - provenance
      additionalProperties: false
    Estimates:
      type: object
      properties:
        seasons:
          type: array
          description: The year in which each season starts.
          items:
            type: integer
            minimum: 1000
            maximum: 9997
        labels:
          type: array
          description: Such as `2006/2007`.
          items:
            type: string
        series:
          type: array
          description: In a record, the series of each estimate.
          items:
            type: string
        scale:
          type: string
          enum:
          - natural
          - log
          description: Of both the estimates and the matrix.
        estimates:
          type: array
          description: Whales, or their natural log.
          items:
            type: number
        matrix:
          type: array
          description: The covariance of the estimates.
          items:
            type: array
            items:
              type: number
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        provenance:
          $ref: '#/components/schemas/Provenance'
      required:
      - estimates
      - labels
      - matrix
      - provenance
      - scale
      - seasons
      - warnings
      additionalProperties: false
    CensusDay:
      type: object
      properties:
        date:
          type: string
          description: The day.
          example: '1980-01-13'
        hours:
          type: number
          description: Hours watched.
        visibility:
          type: number
          description: The mean over those hours, if it is known.
          nullable: true
        usable:
          type: boolean
          description: Whether the day stands on its own count.
        pods:
          type: integer
          description: Pods recorded.
        whales:
          type: integer
          description: Whales recorded.
        counted:
          type: number
          description: The 24-hour total (eq. 4), if the day was watched.
          nullable: true
        share:
          type: number
          description: The day's share of the migration, by the model.
        total:
          type: number
          description: '`counted` on a usable day, and otherwise the model''s total (eq. 8).'
      additionalProperties: false
    CensusSeasonTiming:
      type: object
      properties:
        season:
          type: integer
          description: The year in which the season starts.
        label:
          readOnly: true
          description: Its name.
          example: 1979/80
          type: string
        timing:
          $ref: '#/components/schemas/CensusGamma'
        covered:
          type: number
          description: Theta, the share of the migration that passed during the census.
        passage:
          type: number
          description: Whales that passed in sight of the station, tails included (eq. 10).
        days:
          type: array
          items:
            $ref: '#/components/schemas/CensusDay'
      additionalProperties: false
    CensusEquality:
      type: object
      properties:
        f:
          type: number
          description: The variance among seasons, over the mean variance within them.
        degrees_of_freedom:
          type: integer
          description: The numerator's. The denominator's are infinite.
        p_value:
          type: number
          description: The chance of so large an F.
      additionalProperties: false
    CensusTiming:
      type: object
      properties:
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        options:
          $ref: '#/components/schemas/CensusOptions'
        provenance:
          $ref: '#/components/schemas/Provenance'
        seasons:
          type: array
          items:
            $ref: '#/components/schemas/CensusSeasonTiming'
        equal_scale:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/CensusEquality'
        equal_shape:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/CensusEquality'
      required:
      - provenance
      additionalProperties: false
    CensusVisibilityClass:
      type: object
      properties:
        visibility:
          type: integer
          description: The day's mean visibility, rounded up.
        days:
          type: integer
          description: Days in the class.
        mean_residual:
          type: number
          description: Below 0 where whales are missed.
        mean_squared_residual:
          type: number
          description: As in the paper's Figure 7.
      additionalProperties: false
    CensusContrast:
      type: object
      properties:
        better:
          type: integer
          description: The class of better visibility.
        worse:
          type: integer
          description: The class of worse visibility.
        difference:
          type: number
          description: The worse class's mean residual, less the better's.
        p_value:
          type: number
          description: Scheffe's, which allows for all contrasts being made.
      additionalProperties: false
    CensusVisibility:
      type: object
      properties:
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        options:
          $ref: '#/components/schemas/CensusOptions'
        provenance:
          $ref: '#/components/schemas/Provenance'
        classes:
          type: array
          items:
            $ref: '#/components/schemas/CensusVisibilityClass'
        f:
          type: number
          description: The F statistic.
        degrees_of_freedom:
          type: array
          description: Between and within classes.
          items:
            type: integer
        p_value:
          type: number
          description: The chance of so large an F.
        contrasts:
          type: array
          items:
            $ref: '#/components/schemas/CensusContrast'
        critical_visibility:
          type: integer
          description: The class before the first that is significantly below a better one, or else the
            worst class. A guide to `max_visibility`.
      required:
      - provenance
      additionalProperties: false
    CensusSeasonOffshore:
      type: object
      properties:
        season:
          type: integer
          description: The year in which the season starts.
        label:
          readOnly: true
          description: Its name.
          example: 1979/80
          type: string
        pods:
          type: integer
          description: Pods with a distance, on usable days in the middle third of the census.
        recorded_shares:
          type: array
          description: Their whales' shares, by estimated class.
          items:
            type: number
        reclassified_shares:
          type: array
          description: The shares by true class (eq. 2).
          items:
            type: number
        shore_share:
          type: number
          description: The share within the last break, from shore.
        aerial_share:
          type: number
          description: The share within the last break, from the air.
        factor:
          type: number
          description: h, the ratio of the two (eq. 3).
        se:
          type: number
          description: The standard error of h.
      additionalProperties: false
    CensusOffshoreCorrections:
      type: object
      properties:
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        options:
          $ref: '#/components/schemas/CensusOptions'
        provenance:
          $ref: '#/components/schemas/Provenance'
        seasons:
          type: array
          items:
            $ref: '#/components/schemas/CensusSeasonOffshore'
      required:
      - provenance
      additionalProperties: false
    ValidationReport:
      type: object
      properties:
        valid:
          type: boolean
          description: 'Always true: faults give a 422.'
          example: true
        rows:
          type: object
          description: The rows read from each table.
          example:
            effort: 2
            sightings: 3
          additionalProperties:
            type: integer
        seasons:
          type: array
          description: The seasons with effort.
          example:
          - 2006
          items:
            type: integer
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        input_sha256:
          type: string
          description: A digest of the tables' values, the same whatever format they came in.
      required:
      - input_sha256
      - rows
      - seasons
      - valid
      - warnings
      additionalProperties: false
    Dataset:
      type: object
      properties:
        name:
          type: string
          description: What a request gives as its `dataset`.
        simulated:
          type: boolean
          description: True for the demos, and for a folder from `shorecount simulate`.
        contents:
          description: What `/v1/validate` says of it.
          allOf:
          - $ref: '#/components/schemas/ValidationReport'
      required:
      - contents
      - name
      - simulated
      additionalProperties: false
    DatasetList:
      type: object
      properties:
        datasets:
          type: array
          items:
            $ref: '#/components/schemas/Dataset'
      required:
      - datasets
      additionalProperties: false
    SeasonMatching:
      type: object
      properties:
        primary:
          type: integer
          description: Pods that the primary station saw.
        secondary:
          type: integer
          description: Pods that the secondary station saw.
        both:
          type: integer
          description: Pods that both saw.
        linked_pods:
          type: integer
          description: The usable primary sightings, once linked.
      required:
      - both
      - linked_pods
      - primary
      - secondary
      additionalProperties: false
    SeasonEstimate:
      type: object
      properties:
        season:
          type: integer
          minimum: 1000
          maximum: 9997
          description: The year in which the season starts.
        label:
          type: string
          description: Such as `1987/88`.
        basis:
          type: string
          enum:
          - detection
          - ratio
          - naive
          description: '`detection`: corrected by its own paired data. `ratio`: its naive total times
            the ratio. `naive`: neither is possible, so it has no abundance.'
        pods:
          type: integer
          description: Pods recorded in usable primary watches.
        whales:
          type: integer
          description: The sum of their recorded sizes.
        effort_hours:
          type: number
          description: The length of those watches.
        naive:
          type: number
          description: Whales under the curve of recorded whales, with no correction.
        naive_se:
          type: number
          description: Its standard error.
        daytime:
          type: number
          description: Whales, corrected for detection and pod size but not for night.
          nullable: true
        abundance:
          type: number
          description: Whales, with every correction.
          nullable: true
        se:
          type: number
          description: Its standard error, in whales.
          nullable: true
        cv:
          type: number
          description: Its coefficient of variation.
          nullable: true
        lower:
          type: number
          description: The lower end of its log-normal interval, in whales.
          nullable: true
        upper:
          type: number
          description: The upper end.
          nullable: true
        matching:
          description: Null with no paired data.
          anyOf:
          - $ref: '#/components/schemas/SeasonMatching'
          - type: object
            nullable: true
        unwatched_share:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: Of the whales, those before the first watch or after the last.
          nullable: true
        median_date:
          type: string
          format: date
          description: The day by which half the whales had passed.
          nullable: true
        median_date_lower:
          type: string
          format: date
          description: The earlier end of its interval.
          nullable: true
        median_date_upper:
          type: string
          format: date
          description: The later end.
          nullable: true
      required:
      - basis
      - effort_hours
      - label
      - naive
      - naive_se
      - pods
      - season
      - whales
      additionalProperties: false
    Ratio:
      type: object
      properties:
        estimate:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The ratio.
        se:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: Its standard error.
        seasons:
          type: array
          description: The seasons that it rests on.
          items:
            type: integer
            minimum: 1000
            maximum: 9997
      required:
      - estimate
      - se
      - seasons
      additionalProperties: false
    Components:
      type: object
      properties:
        detection:
          type: array
          description: From the detection and true pod size fits.
          items:
            type: array
            items:
              type: number
        calibration:
          type: array
          description: From the pod size calibration.
          items:
            type: array
            items:
              type: number
        migration:
          type: array
          description: From the migration curves and the ratio.
          items:
            type: array
            items:
              type: number
        matching:
          type: array
          description: From the doubt about partners. Zero under the score.
          items:
            type: array
            items:
              type: number
          nullable: true
      required:
      - calibration
      - detection
      - migration
      additionalProperties: false
    VarianceShares:
      type: object
      properties:
        calibration:
          type: array
          description: The pod size calibration.
          items:
            type: number
        detection:
          type: array
          description: The detection and true pod size fits.
          items:
            type: number
        counts:
          type: array
          description: The scatter of the counts about the migration curves.
          items:
            type: number
        ratio:
          type: array
          description: The ratio of corrected to naive totals.
          items:
            type: number
        night:
          type: array
          description: The night factor.
          items:
            type: number
        matching:
          type: array
          description: The doubt about partners. Zero under the score.
          items:
            type: number
      required:
      - calibration
      - counts
      - detection
      - matching
      - night
      - ratio
      additionalProperties: false
    Covariance:
      type: object
      properties:
        seasons:
          type: array
          description: The seasons that have an abundance, in the order of the rows.
          items:
            type: integer
            minimum: 1000
            maximum: 9997
        matrix:
          type: array
          description: In whales squared.
          items:
            type: array
            items:
              type: number
        log_matrix:
          type: array
          description: 'Of the log abundances: log(1 + V_ij / (N_i N_j)), or in a posterior that of its
            draws.'
          items:
            type: array
            items:
              type: number
        correlation:
          type: array
          description: Of the abundances.
          items:
            type: array
            items:
              type: number
        min_eigenvalue:
          type: number
          description: Of `matrix`, which is positive definite if this is > 0.
          nullable: true
        components:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/Components'
        shares:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/VarianceShares'
      required:
      - correlation
      - log_matrix
      - matrix
      - seasons
      additionalProperties: false
    MatchingFit:
      type: object
      properties:
        season:
          type: integer
          minimum: 1000
          maximum: 9997
          description: The year in which the season starts.
        distance_km:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The median distance, at which the figures below are given.
        time_offset_minutes:
          type: number
          description: The steady difference in crossing time.
        time_offset_minutes_per_km:
          type: number
          description: How that grows with distance, as it does when a compass is out.
        distance_offset:
          type: number
          description: The steady difference in distance, as a share of it.
        time_error_minutes:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The scale of the t distribution of differences in time.
        distance_error:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: That of the differences in log distance.
        degrees_of_freedom:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: That distribution's. Fewer mean more large errors.
        both:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The pods that both stations are expected to have seen.
        split:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: Those of them that one station recorded as two.
        score_matches:
          type: integer
          description: The pods that the score finds both to have seen.
        false_score_matches:
          type: number
          description: How many of those are expected to be different pods.
        iterations:
          type: integer
          description: The steps that the fit took to converge.
      required:
      - both
      - degrees_of_freedom
      - distance_error
      - distance_km
      - distance_offset
      - false_score_matches
      - iterations
      - score_matches
      - season
      - split
      - time_error_minutes
      - time_offset_minutes
      - time_offset_minutes_per_km
      additionalProperties: false
    MatchingOptions:
      type: object
      properties:
        method:
          type: string
          enum:
          - score
          - probability
          - null
          description: '`score` (the default of `published`): the memorandum''s weights and cutoffs. `probability`
            (of `revised`): learnt from the data, with the stations'' offsets.'
          nullable: true
        time_weight:
          type: number
          default: 0.18
          minimum: 0.0
          maximum: 1000.0
          description: Score a minute apart.
          exclusiveMinimum: true
        distance_weight:
          type: number
          default: 3.95
          minimum: 0.0
          maximum: 1000.0
          description: Score a unit of difference in distance over `distance_scale`.
          exclusiveMinimum: true
        size_weight:
          type: number
          default: 0.05
          minimum: 0.0
          maximum: 1000.0
          description: Score a whale of difference in size. For matching only.
          exclusiveMinimum: true
        link_cutoff:
          type: number
          default: 0.2
          minimum: 0.0
          maximum: 100.0
          description: One station's sightings are linked below this score. 0 links none.
        match_cutoff:
          type: number
          default: 1.0
          minimum: 0.0
          maximum: 100.0
          description: The two stations' pods may match up to this score.
          exclusiveMinimum: true
        shape:
          type: string
          default: ellipse
          enum:
          - ellipse
          - diamond
          - box
          description: The time and distance terms combine as a hypotenuse, a sum or the larger.
        distance_scale:
          type: string
          default: day
          enum:
          - day
          - pair
          description: '`day`: the day''s largest distance, as in ERAnalysis. `pair`: the larger of the
            two, as in the memorandum.'
        linking:
          type: string
          default: clique
          enum:
          - clique
          - sequential
          description: '`clique`: fully joined groups, as in ERAnalysis. `sequential`: the closest pair
            first, as in the memorandum.'
      additionalProperties: false
    NightOptions:
      type: object
      properties:
        factor:
          type: number
          default: 1.0817
          minimum: 0.1
          maximum: 10.0
          description: The whole day's passage over what the daytime rate implies.
        se:
          type: number
          default: 0.0338
          minimum: 0.0
          maximum: 10.0
          description: Its standard error.
      additionalProperties: false
    CalibrationOptions:
      type: object
      properties:
        family:
          type: string
          default: gamma
          enum:
          - gamma
          - poisson
          description: The distribution of recorded size.
        random_effect:
          type: string
          default: pod
          enum:
          - pod
          - none
          - observer
          - dataset
          - observer_by_size
          - dataset_by_size
          description: What shares a random effect. `_by_size` splits it by size class.
        sizes:
          type: string
          enum:
          - free
          - smooth
          - null
          description: '`free` (the default of `published` and `revised`): sizes 1, 2 and 3 have parameters
            of their own. `smooth` (of `pooled`): one curve for all sizes, which 50 pods can fix.'
          nullable: true
      additionalProperties: false
    DetectionOptions:
      type: object
      properties:
        covariates:
          type: array
          default:
          - pod_size
          - distance
          - observer
          description: The terms of every candidate.
          items:
            type: string
            enum:
            - pod_size
            - distance
            - observer
        conditions:
          type: array
          default:
          - none
          - beaufort
          - visibility
          - visibility_above_3
          minItems: 1
          description: The candidates for the one condition term, which AIC chooses among.
          items:
            type: string
            enum:
            - none
            - beaufort
            - visibility
            - visibility_above_3
      additionalProperties: false
    Options:
      type: object
      properties:
        method:
          type: string
          default: published
          enum:
          - published
          - revised
          - pooled
          description: Sets `size_model`, `covariance`, `matching.method`, `curve_variance`, `curves`
            and `calibration.sizes` unless they are given.
        size_model:
          type: string
          enum:
          - printed
          - conditional
          - null
          description: '`printed` (the default of `published`): eqs. 13 and 17-19. `conditional` (of `revised`):
            allows for large pods being likelier to be seen.'
          nullable: true
        bias_correction:
          type: boolean
          default: true
          description: Whether the `conditional` size model's second-order bias is taken off. `printed`
            is never corrected.
        covariance:
          type: string
          enum:
          - printed
          - archive
          - joint
          - null
          description: '`printed` (the default of `published`): eqs. 25-31. `archive`: as ERAnalysis computes
            it. `joint` (of `revised`): one delta method over all sources.'
          nullable: true
        curve_variance:
          type: string
          enum:
          - periods
          - days
          - null
          description: '`periods` (the default of `published`): periods err independently. `days` (of
            `revised`): the periods of a day, and nearby days, rise and fall together.'
          nullable: true
        curves:
          type: string
          enum:
          - separate
          - pooled
          - null
          description: '`separate` (the default of `published` and `revised`): each season''s migration
            curve is fitted alone. `pooled` (of `pooled`): it borrows its shape from the other seasons.'
          nullable: true
        ratio_scatter:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: The SD between seasons of the log ratio of corrected to naive, for a survey with
            too few paired seasons of its own. It needs the `joint` covariance.
          nullable: true
        pod_sizes:
          type: string
          default: calibrated
          enum:
          - calibrated
          - as_recorded
          description: '`as_recorded` takes recorded sizes as true, and needs no calibration.'
        smoother:
          type: string
          default: thin_plate
          enum:
          - thin_plate
          - pspline
          description: The spline of the migration curve.
        max_visibility:
          type: number
          default: 4.0
          minimum: 1.0
          maximum: 6.0
          description: The worst visibility code of a usable watch.
        max_beaufort:
          type: number
          default: 4.0
          minimum: 0.0
          maximum: 12.0
          description: The highest sea state of a usable watch.
        max_pod_size:
          type: integer
          default: 20
          minimum: 5
          maximum: 100
          description: The largest pod of the size models, in whales.
        distance_breaks_km:
          type: array
          default:
          - 1.0
          - 2.0
          - 3.0
          - 4.0
          maxItems: 20
          description: The upper ends of the distance classes, increasing.
          items:
            type: number
            minimum: 0.0
            maximum: 1000.0
            exclusiveMinimum: true
        matching:
          $ref: '#/components/schemas/MatchingOptions'
        night:
          $ref: '#/components/schemas/NightOptions'
        calibration:
          $ref: '#/components/schemas/CalibrationOptions'
        detection:
          $ref: '#/components/schemas/DetectionOptions'
        confidence:
          type: number
          default: 0.95
          minimum: 0.0
          maximum: 0.999999
          description: The level of every interval.
          exclusiveMinimum: true
      additionalProperties: false
    SharedCurve:
      type: object
      properties:
        seasons:
          type: integer
          description: How many seasons it was learnt from, in all the surveys.
        width_days:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: 'The typical bell''s width: its SD, were it a normal curve.'
        tail_weight:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: 0 is a normal curve. At 1 the tails are nearly exponential.
        skew:
          type: number
          description: Above 0, the rate falls more slowly than it rose.
        peak_sd_days:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The SD of a season's peak about that expected in its year.
        width_cv:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The SD of the log of a season's width.
        pulse_sd:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The SD of the log rate about the season's bell.
        pulse_days:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: Pulses this many days apart have a correlation near a half.
        day_sd:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The CV of a day's own level, which no other day shares.
      required:
      - day_sd
      - peak_sd_days
      - pulse_days
      - pulse_sd
      - seasons
      - skew
      - tail_weight
      - width_cv
      - width_days
      additionalProperties: false
    Series:
      type: object
      properties:
        seasons:
          type: array
          items:
            $ref: '#/components/schemas/SeasonEstimate'
        ratio:
          description: Null with under two seasons of paired data.
          anyOf:
          - $ref: '#/components/schemas/Ratio'
          - type: object
            nullable: true
        covariance:
          $ref: '#/components/schemas/Covariance'
        matching_fits:
          type: array
          description: For each paired season, if it was matched by probability.
          items:
            $ref: '#/components/schemas/MatchingFit'
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        options:
          description: Every option, as resolved.
          allOf:
          - $ref: '#/components/schemas/Options'
        provenance:
          $ref: '#/components/schemas/Provenance'
        ratio_scatter:
          type: number
          description: The SD between seasons of the log ratio, where the joint covariance used one.
          nullable: true
        shared_curve:
          description: Null unless curves are pooled.
          anyOf:
          - $ref: '#/components/schemas/SharedCurve'
          - type: object
            nullable: true
      required:
      - covariance
      - matching_fits
      - options
      - provenance
      - seasons
      - warnings
      additionalProperties: false
    NMixtureSeason:
      type: object
      properties:
        season:
          type: integer
          minimum: 1000
          maximum: 9997
          description: The year in which the season starts.
        label:
          type: string
          description: Such as `2024/25`.
        abundance:
          type: number
          description: The posterior median, in whales, with the night factor.
        se:
          type: number
          description: The posterior standard deviation, in whales.
        cv:
          type: number
          description: '`se` over `abundance`.'
        lower:
          type: number
          description: The lower end of the central posterior interval, in whales.
        upper:
          type: number
          description: The upper end.
        watches:
          type: integer
          description: The primary station's usable shifts.
        whales:
          type: integer
          description: The whales that it counted in them.
        effort_hours:
          type: number
          description: Their length.
        paired_watches:
          type: integer
          description: Those that have a second count.
        r_hat:
          type: number
          description: Rank-normalised split R-hat, before the night factor. 1 is best.
        effective_size:
          type: number
          description: The independent draws that the chains are worth.
        tail_effective_size:
          type: number
          description: The same, for the 5% and 95% points.
        monte_carlo_error:
          type: number
          description: The SD of `abundance` between seeds, in whales.
        unwatched_share:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: Of the whales, those before the first watch or after the last.
          nullable: true
        median_date:
          type: string
          format: date
          description: The day by which half the whales had passed.
          nullable: true
        median_date_lower:
          type: string
          format: date
          description: The earlier end of its interval.
          nullable: true
        median_date_upper:
          type: string
          format: date
          description: The later end.
          nullable: true
      required:
      - abundance
      - cv
      - effective_size
      - effort_hours
      - label
      - lower
      - monte_carlo_error
      - paired_watches
      - r_hat
      - se
      - season
      - tail_effective_size
      - upper
      - watches
      - whales
      additionalProperties: false
    NMixtureCovariance:
      type: object
      properties:
        seasons:
          type: array
          description: The seasons that have an abundance, in the order of the rows.
          items:
            type: integer
            minimum: 1000
            maximum: 9997
        matrix:
          type: array
          description: In whales squared.
          items:
            type: array
            items:
              type: number
        log_matrix:
          type: array
          description: 'Of the log abundances: log(1 + V_ij / (N_i N_j)), or in a posterior that of its
            draws.'
          items:
            type: array
            items:
              type: number
        correlation:
          type: array
          description: Of the abundances.
          items:
            type: array
            items:
              type: number
      required:
      - correlation
      - log_matrix
      - matrix
      - seasons
      additionalProperties: false
    PosteriorSummary:
      type: object
      properties:
        estimate:
          type: number
          description: Its median.
        se:
          type: number
          description: Its standard deviation.
        lower:
          type: number
          description: The lower end of its central interval.
        upper:
          type: number
          description: The upper end.
      required:
      - estimate
      - lower
      - se
      - upper
      additionalProperties: false
    NMixtureObserver:
      type: object
      properties:
        estimate:
          type: number
          description: Its median.
        se:
          type: number
          description: Its standard deviation.
        lower:
          type: number
          description: The lower end of its central interval.
        upper:
          type: number
          description: The upper end.
        observer:
          type: string
          description: Who it is.
        watches:
          type: integer
          description: The shifts of theirs that were counted, at either station.
      required:
      - estimate
      - lower
      - observer
      - se
      - upper
      - watches
      additionalProperties: false
    NMixtureDetection:
      type: object
      properties:
        average:
          description: The chance at the mean logit of the primary station's shifts.
          allOf:
          - $ref: '#/components/schemas/PosteriorSummary'
        intercept:
          description: The logit at Beaufort 0 and visibility 0.
          allOf:
          - $ref: '#/components/schemas/PosteriorSummary'
        beaufort:
          description: The change in the logit for each step of Beaufort.
          allOf:
          - $ref: '#/components/schemas/PosteriorSummary'
        visibility:
          description: The change in the logit for each step of visibility.
          allOf:
          - $ref: '#/components/schemas/PosteriorSummary'
        observer_sd:
          description: The standard deviation of the observers' effects.
          allOf:
          - $ref: '#/components/schemas/PosteriorSummary'
        observers:
          type: array
          items:
            $ref: '#/components/schemas/NMixtureObserver'
      required:
      - average
      - beaufort
      - intercept
      - observer_sd
      - observers
      - visibility
      additionalProperties: false
    PairedShifts:
      type: object
      properties:
        pairs:
          type: integer
          description: The shifts with two counts.
        statistic:
          type: number
          description: 'D: the sum of (n1 - n2)^2 over the sum of n1 + n2.'
        predicted:
          description: D in counts that are simulated from the fit.
          allOf:
          - $ref: '#/components/schemas/PosteriorSummary'
        p_value:
          type: number
          description: The share of those that are at least `statistic`.
      required:
      - p_value
      - pairs
      - predicted
      - statistic
      additionalProperties: false
    Sampling:
      type: object
      properties:
        converged:
          type: boolean
          description: Whether each season has an R-hat of at most 1.01 and 400 effective draws, and `max_r_hat`
            is at most 1.05. If not, the warning `not_converged` says why.
        chains:
          type: integer
          description: The independent runs.
        draws:
          type: integer
          description: Over all chains, in each of the two fits.
        divergences:
          type: integer
          description: The moves that failed, in both fits. Few or none.
        max_r_hat:
          type: number
          description: The worst of the totals, the terms of detection and the SDs.
        min_effective_size:
          type: number
          description: The fewest effective draws among those.
      required:
      - chains
      - converged
      - divergences
      - draws
      - max_r_hat
      - min_effective_size
      additionalProperties: false
    NMixtureCurves:
      type: object
      properties:
        season:
          type: integer
          minimum: 1000
          maximum: 9997
          description: The year in which the season starts.
        first_day:
          type: string
          format: date
          description: The date of day 1.
        common:
          type: array
          description: The rate on the common curve, at its mean coefficients.
          items:
            type: number
        specific:
          type: array
          description: The same on the specific curve.
          items:
            type: number
        specific_share:
          type: array
          description: The share of draws in which the day took the specific.
          items:
            type: number
        whales:
          type: array
          description: Counted in the primary station's usable shifts.
          items:
            type: number
        effort_hours:
          type: array
          description: The length of those shifts.
          items:
            type: number
        seen_hours:
          type: array
          description: The same, with each times its chance of detection.
          items:
            type: number
      required:
      - common
      - effort_hours
      - first_day
      - season
      - seen_hours
      - specific
      - specific_share
      - whales
      additionalProperties: false
    NMixtureNight:
      type: object
      properties:
        factor:
          type: number
          default: 1.0875
          minimum: 0.1
          maximum: 10.0
          description: The whole day's passage over what the daytime rate implies.
        se:
          type: number
          default: 0.03625
          minimum: 0.0
          maximum: 2.0
          description: Its standard error. At most a fifth of `factor`.
      additionalProperties: false
    DetectionPrior:
      type: object
      properties:
        mean:
          type: number
          minimum: 0.01
          maximum: 0.99
          description: Such as `detection.average.estimate` of another fit.
        se:
          type: number
          minimum: 0.001
          maximum: 0.3
          description: Its standard deviation.
      required:
      - mean
      - se
      additionalProperties: false
    NMixtureOptions:
      type: object
      properties:
        min_watch_minutes:
          type: number
          default: 60.0
          minimum: 0.0
          maximum: 1440.0
          description: A usable shift lasts longer than this.
        max_watch_minutes:
          type: number
          default: 95.0
          minimum: 1.0
          maximum: 1440.0
          description: A usable shift is shorter than this.
        max_visibility:
          type: number
          default: 4.0
          minimum: 1.0
          maximum: 6.0
          description: The worst visibility of a usable shift.
        max_beaufort:
          type: number
          default: 4.0
          minimum: 0.0
          maximum: 12.0
          description: The worst sea state of a usable shift.
        night:
          $ref: '#/components/schemas/NMixtureNight'
        confidence:
          type: number
          default: 0.95
          minimum: 0.0
          maximum: 0.999999
          description: The level of every interval.
          exclusiveMinimum: true
        draws:
          type: integer
          default: 3000
          minimum: 400
          description: Posterior draws over all 8 chains, rounded up to a multiple of 8. The limit `draws`
            bounds it.
        seed:
          type: integer
          default: 1
          minimum: 0
          description: The same seed gives the same answer.
        detection_prior:
          description: Replaces the uniform prior. Needed where no shift has a second count.
          anyOf:
          - $ref: '#/components/schemas/DetectionPrior'
          - type: object
            nullable: true
      additionalProperties: false
    NMixture:
      type: object
      properties:
        seasons:
          type: array
          items:
            $ref: '#/components/schemas/NMixtureSeason'
        covariance:
          $ref: '#/components/schemas/NMixtureCovariance'
        detection:
          description: In the specific fit.
          allOf:
          - $ref: '#/components/schemas/NMixtureDetection'
        common_detection:
          description: In the common fit.
          allOf:
          - $ref: '#/components/schemas/NMixtureDetection'
        paired_counts:
          description: Null with no paired shift.
          anyOf:
          - $ref: '#/components/schemas/PairedShifts'
          - type: object
            nullable: true
        sampling:
          $ref: '#/components/schemas/Sampling'
        curves:
          type: array
          items:
            $ref: '#/components/schemas/NMixtureCurves'
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        options:
          description: Every option, as resolved.
          allOf:
          - $ref: '#/components/schemas/NMixtureOptions'
        provenance:
          $ref: '#/components/schemas/Provenance'
      required:
      - common_detection
      - covariance
      - curves
      - detection
      - options
      - provenance
      - sampling
      - seasons
      - warnings
      additionalProperties: false
    Convergence:
      type: object
      properties:
        converged:
          type: boolean
          description: Always true in an answer. A fit with false here is refused.
        iterations:
          type: integer
          minimum: 0
          description: The steps that the search took.
        max_gradient:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The largest slope of the objective at the end.
        at_boundary:
          type: boolean
          description: Whether a parameter lies at the edge of its range.
      required:
      - at_boundary
      - converged
      - iterations
      - max_gradient
      additionalProperties: false
    CalibrationFit:
      type: object
      properties:
        family:
          type: string
          enum:
          - gamma
          - poisson
          description: The distribution of recorded size.
        random_effect:
          type: string
          enum:
          - pod
          - none
          - observer
          - dataset
          - observer_by_size
          - dataset_by_size
          description: What shares a random effect.
        max_pod_size:
          type: integer
          minimum: 5
          maximum: 100
          description: The largest size of the fit.
        names:
          type: array
          description: 'In order: `log_sigma` (with a random effect), `log_rate_1`, `log_rate_2`, `log_rate_3`,
            `log_rate_4plus`, `rate_slope`, and for the gamma `log_shape_1`, `log_shape_2`, `log_shape_3`,
            `log_shape_4plus`. With smooth sizes: `log_sigma` (with a random effect), `log_mean`, `mean_slope`,
            and for the gamma `log_shape`.'
          items:
            type: string
        estimates:
          type: array
          description: One for each name.
          items:
            type: number
            minimum: -1000.0
            maximum: 1000.0
        covariance:
          type: array
          description: Of the estimates.
          items:
            type: array
            items:
              type: number
        se:
          type: array
          description: Each estimate's standard error. Null where the data do not determine it.
          items:
            type: number
            nullable: true
          nullable: true
        negative_log_likelihood:
          type: number
          description: At the estimates.
          nullable: true
        pods:
          type: integer
          minimum: 0
          description: The pods that it was fitted to.
          nullable: true
        dataset:
          type: string
          description: The experiment, where it was fitted to one alone.
          nullable: true
        convergence:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/Convergence'
        sizes:
          type: string
          enum:
          - free
          - smooth
          description: How the parameters depend on true size. `free` if it is left out.
        bias:
          type: array
          description: The expected error of each estimate, for `bias_correction`. It is worked out for
            smooth sizes with no random effect.
          items:
            type: number
            minimum: -1000.0
            maximum: 1000.0
          nullable: true
      required:
      - covariance
      - estimates
      - family
      - max_pod_size
      - names
      - random_effect
      additionalProperties: false
    OptionChanges:
      type: object
      properties:
        method:
          type: string
          default: published
          enum:
          - published
          - revised
          - pooled
          description: Sets `size_model`, `covariance`, `matching.method`, `curve_variance`, `curves`
            and `calibration.sizes` unless they are given.
        size_model:
          type: string
          enum:
          - printed
          - conditional
          - null
          description: '`printed` (the default of `published`): eqs. 13 and 17-19. `conditional` (of `revised`):
            allows for large pods being likelier to be seen.'
          nullable: true
        bias_correction:
          type: boolean
          default: true
          description: Whether the `conditional` size model's second-order bias is taken off. `printed`
            is never corrected.
        covariance:
          type: string
          enum:
          - printed
          - archive
          - joint
          - null
          description: '`printed` (the default of `published`): eqs. 25-31. `archive`: as ERAnalysis computes
            it. `joint` (of `revised`): one delta method over all sources.'
          nullable: true
        curve_variance:
          type: string
          enum:
          - periods
          - days
          - null
          description: '`periods` (the default of `published`): periods err independently. `days` (of
            `revised`): the periods of a day, and nearby days, rise and fall together.'
          nullable: true
        curves:
          type: string
          enum:
          - separate
          - pooled
          - null
          description: '`separate` (the default of `published` and `revised`): each season''s migration
            curve is fitted alone. `pooled` (of `pooled`): it borrows its shape from the other seasons.'
          nullable: true
        ratio_scatter:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: The SD between seasons of the log ratio of corrected to naive, for a survey with
            too few paired seasons of its own. It needs the `joint` covariance.
          nullable: true
        pod_sizes:
          type: string
          default: calibrated
          enum:
          - calibrated
          - as_recorded
          description: '`as_recorded` takes recorded sizes as true, and needs no calibration.'
        smoother:
          type: string
          default: thin_plate
          enum:
          - thin_plate
          - pspline
          description: The spline of the migration curve.
        max_visibility:
          type: number
          default: 4.0
          minimum: 1.0
          maximum: 6.0
          description: The worst visibility code of a usable watch.
        max_beaufort:
          type: number
          default: 4.0
          minimum: 0.0
          maximum: 12.0
          description: The highest sea state of a usable watch.
        max_pod_size:
          type: integer
          default: 20
          minimum: 5
          maximum: 100
          description: The largest pod of the size models, in whales.
        distance_breaks_km:
          type: array
          default:
          - 1.0
          - 2.0
          - 3.0
          - 4.0
          maxItems: 20
          description: The upper ends of the distance classes, increasing.
          items:
            type: number
            minimum: 0.0
            maximum: 1000.0
            exclusiveMinimum: true
        matching:
          $ref: '#/components/schemas/MatchingOptions'
        night:
          $ref: '#/components/schemas/NightOptions'
        calibration:
          $ref: '#/components/schemas/CalibrationOptions'
        detection:
          $ref: '#/components/schemas/DetectionOptions'
        confidence:
          type: number
          default: 0.95
          minimum: 0.0
          maximum: 0.999999
          description: The level of every interval.
          exclusiveMinimum: true
      additionalProperties: false
    CustomAlternative:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 100
          description: What the answer calls it.
        options:
          description: They are laid over the baseline's.
          allOf:
          - $ref: '#/components/schemas/OptionChanges'
      required:
      - name
      - options
      additionalProperties: false
    SensitivityRequest:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/SurveyTables'
        dataset:
          type: string
          description: A dataset that the service holds, in place of `tables`. `demo`, a simulated survey,
            is always there.
          example: demo
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
        calibration_fit:
          description: A fit to use in place of the calibration table.
          allOf:
          - $ref: '#/components/schemas/CalibrationFit'
        options:
          $ref: '#/components/schemas/Options'
        alternatives:
          type: array
          description: Named alternatives. By default those that bear on the baseline's method, or none
            if there is `custom`.
          items:
            type: string
            enum:
            - looser_weights
            - stricter_weights
            - pair_distance_scale
            - sequential_linking
            - pspline
            - conditional_size_model
            - probability_matching
            - score_matching
            - curve_variance_of_days
            - curve_variance_of_periods
            - sizes_as_recorded
            - separate_curves
            - pooled_curves
            - free_sizes
            - smooth_sizes
            - published_method
            - revised_method
            - pooled_method
        custom:
          type: array
          description: Your own. With the named ones they may number up to the limit `sensitivity_runs`,
            by default 200.
          items:
            $ref: '#/components/schemas/CustomAlternative'
      additionalProperties: false
    SeasonChange:
      type: object
      properties:
        season:
          type: integer
          minimum: 1000
          maximum: 9997
          description: The year in which the season starts.
        abundance:
          type: number
          description: In whales. Null where the season has none.
          nullable: true
        change_percent:
          type: number
          description: From the baseline's abundance, where both exist.
          nullable: true
      required:
      - season
      additionalProperties: false
    Alternative:
      type: object
      properties:
        name:
          type: string
          description: '`baseline`, or the alternative''s name.'
        options:
          description: Every option, as resolved.
          allOf:
          - $ref: '#/components/schemas/Options'
        seasons:
          type: array
          items:
            $ref: '#/components/schemas/SeasonChange'
        trend:
          description: '`gls` of `/v1/trend`, with additional variance given three seasons or more.'
          anyOf:
          - $ref: '#/components/schemas/Line'
          - type: object
            nullable: true
        trend_change:
          type: number
          description: Its rate less the baseline's, in log abundance a year.
          nullable: true
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        errors:
          type: array
          items:
            $ref: '#/components/schemas/Fault'
      required:
      - errors
      - name
      - options
      - seasons
      - warnings
      additionalProperties: false
    Sensitivity:
      type: object
      properties:
        baseline:
          $ref: '#/components/schemas/Alternative'
        alternatives:
          type: array
          items:
            $ref: '#/components/schemas/Alternative'
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        provenance:
          $ref: '#/components/schemas/Provenance'
      required:
      - alternatives
      - baseline
      - provenance
      - warnings
      additionalProperties: false
    SeriesRequest:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/SurveyTables'
        dataset:
          type: string
          description: A dataset that the service holds, in place of `tables`. `demo`, a simulated survey,
            is always there.
          example: demo
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
        calibration_fit:
          description: A fit to use in place of the calibration table.
          allOf:
          - $ref: '#/components/schemas/CalibrationFit'
        options:
          $ref: '#/components/schemas/Options'
      additionalProperties: false
    EstimatorRequest:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/SurveyTables'
        dataset:
          type: string
          description: A dataset that the service holds, in place of `tables`. `demo`, a simulated survey,
            is always there.
          example: demo
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
        calibration_fit:
          description: A fit to use in place of the calibration table.
          allOf:
          - $ref: '#/components/schemas/CalibrationFit'
        options:
          description: Those of the `estimator`.
          anyOf:
          - $ref: '#/components/schemas/Options'
          - $ref: '#/components/schemas/CensusOptions'
          - $ref: '#/components/schemas/NMixtureOptions'
        estimator:
          type: string
          default: double-count
          enum:
          - double-count
          - census
          - n-mixture
          description: The estimator of abundance.
      additionalProperties: false
    StepNotice:
      type: object
      properties:
        code:
          type: string
          description: A stable name for the kind of warning.
        message:
          type: string
          description: What was found, and what it means.
        season:
          type: integer
          description: The season concerned, if only one is.
          nullable: true
        severity:
          type: string
          enum:
          - serious
          - caution
          - note
          description: '`serious`: it can change the number, or make its error wrong. `caution`: something
            was left out or assumed. `note`: the method''s ordinary course. Always in an answer.'
        step:
          type: string
          enum:
          - input
          - positions
          - screening
          - calibration
          - linking
          - matching
          - detection
          - passage
          - migration
          - ratio
          - covariance
          - night
          description: '`input` is the checking of the tables.'
      required:
      - code
      - message
      - step
      additionalProperties: false
    Site:
      type: object
      properties:
        abeam_bearing:
          type: number
          default: 241.0
          minimum: 0.0
          maximum: 360.0
          description: The bearing straight offshore, in degrees. Pods swim from higher bearings to lower.
        speed_kmh:
          type: number
          default: 6.0
          minimum: 0.1
          maximum: 100.0
          description: A pod's speed along the coast.
        reticle_radians:
          type: number
          default: 0.00497
          minimum: 1.0e-06
          maximum: 0.1
          description: The angle of one mark.
        eye_height_m:
          type: number
          minimum: 0.1
          maximum: 1000.0
          description: For the fixes that have none. It has no default.
          nullable: true
      additionalProperties: false
    CalibrationModel:
      type: object
      properties:
        family:
          type: string
          enum:
          - gamma
          - poisson
          description: The distribution of recorded size.
        random_effect:
          type: string
          enum:
          - pod
          - none
          - observer
          - dataset
          - observer_by_size
          - dataset_by_size
          description: What shares a random effect.
        by_dataset:
          type: boolean
          description: Whether each experiment has its own parameters.
        parameters:
          type: integer
          description: How many there are.
        negative_log_likelihood:
          type: number
          description: Null where the model has no fit.
          nullable: true
        aicc:
          type: number
          description: With the number of pods as the sample size.
          nullable: true
        fits:
          type: array
          description: One fit, or one for each dataset.
          items:
            $ref: '#/components/schemas/CalibrationFit'
        sizes:
          type: string
          enum:
          - free
          - smooth
          description: How the parameters depend on true size.
      required:
      - by_dataset
      - family
      - fits
      - parameters
      - random_effect
      - sizes
      additionalProperties: false
    AdditiveCorrection:
      type: object
      properties:
        recorded_size:
          type: integer
          description: In whales.
        records:
          type: integer
          description: The calibration's records of that size.
        correction:
          type: number
          description: The mean of true less recorded size, in whales.
        se:
          type: number
          description: Its standard error. Null for a single record.
          nullable: true
      required:
      - correction
      - recorded_size
      - records
      additionalProperties: false
    MatchCounts:
      type: object
      properties:
        primary:
          type: integer
          description: Pods that the primary station saw.
        secondary:
          type: integer
          description: Pods that the secondary station saw.
        both:
          type: integer
          description: Pods that both saw.
        season:
          type: integer
          minimum: 1000
          maximum: 9997
          description: The year in which the season starts.
      required:
      - both
      - primary
      - season
      - secondary
      additionalProperties: false
    DetectionModel:
      type: object
      properties:
        pod_size:
          type: boolean
          description: Whether true size is a term.
        distance_breaks_km:
          type: array
          maxItems: 20
          description: The upper ends of the distance classes. The nearest is the baseline.
          items:
            type: number
            minimum: 0.0
            maximum: 1000.0
            exclusiveMinimum: true
        observers:
          type: array
          description: The first is the baseline. Empty if observer is no term.
          items:
            type: string
            minLength: 1
        condition:
          type: string
          enum:
          - none
          - beaufort
          - visibility
          - visibility_above_3
          description: The condition term.
      required:
      - condition
      - distance_breaks_km
      - observers
      - pod_size
      additionalProperties: false
    Candidate:
      type: object
      properties:
        condition:
          type: string
          enum:
          - none
          - beaufort
          - visibility
          - visibility_above_3
          description: The condition term that was tried.
        parameters:
          type: integer
          description: The model's coefficients.
        aic:
          type: number
          default: null
          description: Null where it could not be fitted.
          nullable: true
        coefficient:
          type: number
          default: null
          description: Of the condition, on the logit scale.
          nullable: true
        dropped:
          type: string
          default: null
          description: Why it could not be chosen, if so.
          nullable: true
      required:
      - condition
      - parameters
      additionalProperties: false
    DetectionFit:
      type: object
      properties:
        season:
          type: integer
          minimum: 1000
          maximum: 9997
          description: The year in which the season starts.
        model:
          $ref: '#/components/schemas/DetectionModel'
        size_model:
          type: string
          enum:
          - printed
          - conditional
          description: The option that it was fitted under.
        max_pod_size:
          type: integer
          minimum: 5
          maximum: 100
          description: Likewise.
        names:
          type: array
          description: '`log_shape` and `log_rate` of true size, then the terms of detection.'
          items:
            type: string
        estimates:
          type: array
          description: One for each name.
          items:
            type: number
            minimum: -1000.0
            maximum: 1000.0
        se:
          type: array
          description: Each estimate's standard error. Null where the data do not determine it.
          items:
            type: number
            nullable: true
          nullable: true
        covariance:
          type: array
          description: Of the estimates, with the calibration held still.
          items:
            type: array
            items:
              type: number
        calibration_estimates:
          type: array
          description: Those of the calibration fit that it was made with, if any.
          items:
            type: number
            minimum: -1000.0
            maximum: 1000.0
        calibration_response:
          type: array
          description: The derivative of each estimate (row) by each calibration parameter (column).
          items:
            type: array
            items:
              type: number
        matching_response:
          type: array
          description: How far each estimate moves when the matching errs by one standard error.
          items:
            type: number
          nullable: true
        bias:
          type: number
          minimum: -1.0
          maximum: 1.0
          description: What `bias_correction` takes off the log of the whales. Null without it.
          nullable: true
        negative_log_likelihood:
          type: number
          description: At the estimates.
          nullable: true
        mean_pod_size:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: E(S), the mean true size, in whales.
          nullable: true
        mean_pod_size_se:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: Its standard error.
          nullable: true
        pod_size_distribution:
          type: array
          description: f(S), from a true size of 1.
          items:
            type: number
          nullable: true
        candidates:
          type: array
          description: The models that selection tried.
          items:
            $ref: '#/components/schemas/Candidate'
        convergence:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/Convergence'
        averaged_observers:
          type: array
          description: Those with too few paired pods, who get the average detection.
          items:
            type: string
      required:
      - calibration_estimates
      - calibration_response
      - covariance
      - estimates
      - max_pod_size
      - model
      - names
      - season
      - size_model
      additionalProperties: false
    PassageDate:
      type: object
      properties:
        share:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: 0.1, 0.5 (the median) or 0.9.
        day:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: Days since the migration's start.
        date:
          type: string
          description: The date of that day.
          format: date
      required:
      - date
      - day
      - share
      additionalProperties: false
    DailyRates:
      type: object
      properties:
        day:
          type: array
          description: Days since the migration's start.
          items:
            type: number
        rate:
          type: array
          description: Whales a day.
          items:
            type: number
        lower:
          type: array
          description: The band's lower edge, in whales a day.
          items:
            type: number
        upper:
          type: array
          description: Its upper edge.
          items:
            type: number
      required:
      - day
      - lower
      - rate
      - upper
      additionalProperties: false
    PeriodFits:
      type: object
      properties:
        period:
          type: array
          description: Each period's id.
          items:
            type: string
        day:
          type: array
          description: Its middle, in days since the migration's start.
          items:
            type: number
        hours:
          type: array
          description: Its length.
          items:
            type: number
        observed:
          type: array
          description: Its whales.
          items:
            type: number
        fitted:
          type: array
          description: The curve's whales for it.
          items:
            type: number
        influence:
          type: array
          description: The derivative of the total by its whales.
          items:
            type: number
      required:
      - day
      - fitted
      - hours
      - influence
      - observed
      - period
      additionalProperties: false
    CurveTiming:
      type: object
      properties:
        unwatched_share:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: Of the whales, those before the first watch or after the last.
          nullable: true
        median_date:
          type: string
          format: date
          description: The day by which half the whales had passed.
          nullable: true
        median_date_lower:
          type: string
          format: date
          description: The earlier end of its interval.
          nullable: true
        median_date_upper:
          type: string
          format: date
          description: The later end.
          nullable: true
      additionalProperties: false
    MigrationCurve:
      type: object
      properties:
        season:
          type: integer
          minimum: 1000
          maximum: 9997
          description: The year in which the season starts.
        counts:
          type: string
          enum:
          - naive
          - corrected
          description: Fitted to recorded, or to corrected whales.
        total:
          type: number
          minimum: 1.0e-06
          maximum: 1000000000000.0
          description: Whales under the curve (eq. 20).
        variance:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The total's variance (eq. 25), in whales squared.
        curve_variance:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The first term of eq. 25, from the curve's coefficients.
          nullable: true
        multiplier:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The total over the whales fitted to the periods (eq. 21).
          nullable: true
        passage_dates:
          type: array
          items:
            $ref: '#/components/schemas/PassageDate'
        daily:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/DailyRates'
        periods:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/PeriodFits'
        smoother:
          type: string
          enum:
          - thin_plate
          - pspline
          - null
          description: The spline.
          nullable: true
        scale:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The quasi-Poisson dispersion.
          nullable: true
        pulse_cv:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The CV of a day's rate about the curve, under `days`.
          nullable: true
        edf:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The effective degrees of freedom.
          nullable: true
        gcv:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The smoothing criterion, at its minimum.
          nullable: true
        coefficients:
          type: array
          description: Of the spline's basis.
          items:
            type: number
          nullable: true
        covariance:
          type: array
          description: Their Bayesian covariance.
          items:
            type: array
            items:
              type: number
          nullable: true
        convergence:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/Convergence'
        timing:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/CurveTiming'
        shared_errors:
          type: array
          description: 'Of a pooled curve: how far the log total moves with each independent error of
            the shared parameters. `curve_variance` holds them.'
          items:
            type: number
          nullable: true
      required:
      - counts
      - season
      - total
      - variance
      additionalProperties: false
    Total:
      type: object
      properties:
        season:
          type: integer
          minimum: 1000
          maximum: 9997
          description: The year in which the season starts.
        basis:
          type: string
          enum:
          - detection
          - ratio
          - naive
          description: '`detection`: corrected by its own paired data. `ratio`: its naive total times
            the ratio. `naive`: neither is possible, so it has no abundance.'
        naive:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The naive curve's total.
        daytime:
          type: number
          default: null
          minimum: 0.0
          maximum: 1.0e+40
          description: The corrected total, if there is one.
          nullable: true
      required:
      - basis
      - naive
      - season
      additionalProperties: false
    Daytime:
      type: object
      properties:
        seasons:
          type: array
          description: The seasons that have a total.
          items:
            type: integer
            minimum: 1000
            maximum: 9997
        estimates:
          type: array
          description: In whales, one for each season.
          items:
            type: number
            minimum: 1.0e-06
            maximum: 1000000000000.0
        matrix:
          type: array
          description: Their covariance, in whales squared.
          items:
            type: array
            items:
              type: number
        form:
          type: string
          enum:
          - printed
          - archive
          - joint
          - null
          description: The `covariance` option that made it.
          nullable: true
        components:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/Components'
        ratio_variance:
          type: array
          description: The ratio's part of each season's migration variance.
          items:
            type: number
          nullable: true
        ratio_scatter:
          type: number
          minimum: 0.0
          maximum: 1.0e+40
          description: The SD between seasons of the log ratio, where `joint` used one.
          nullable: true
      required:
      - estimates
      - matrix
      - seasons
      additionalProperties: false
    Abundance:
      type: object
      properties:
        season:
          type: integer
          minimum: 1000
          maximum: 9997
          description: The year in which the season starts.
        abundance:
          type: number
          description: Whales, with every correction.
        se:
          type: number
          description: Its standard error, in whales.
        cv:
          type: number
          description: Its coefficient of variation.
        lower:
          type: number
          description: The lower end of its log-normal interval, in whales.
        upper:
          type: number
          description: The upper end.
      required:
      - abundance
      - cv
      - lower
      - se
      - season
      - upper
      additionalProperties: false
    FixesRow:
      type: object
      properties:
        season:
          type: integer
          description: 'The year in which the season starts. `1987/88` is read as 1987. Also read from:
            `Start.year`.'
          example: 1987
          minimum: 1000
          maximum: 9997
        station:
          type: string
          enum:
          - primary
          - secondary
          - null
          description: By default primary.
          example: primary
          nullable: true
        period:
          type: string
          description: 'The id of its effort period. By default the period that holds its time. Also read
            from: `key`.'
          example: 1987-017
          nullable: true
        time:
          type: string
          description: When the pod was fixed, in local clock time.
          example: '1987-12-11T09:38:00'
        reticle:
          type: number
          description: 'How far below the horizon. Unit: marks.'
          example: 1.5
          minimum: 0
          maximum: 10000.0
        bearing:
          type: number
          description: 'By the compass. Unit: degrees.'
          example: 250
          minimum: 0
          maximum: 360
        eye_height_m:
          type: number
          description: 'Above the sea. By default `site.eye_height_m`. Unit: m.'
          example: 22.5
          minimum: 0.1
          maximum: 1000
          nullable: true
        pod_size:
          type: integer
          description: 'The size that was recorded. Unit: whales.'
          example: 2
          minimum: 1
          maximum: 1000
        observer:
          type: string
          description: By default the period's.
          example: ABC
          nullable: true
        visibility:
          type: number
          description: 'Visibility, from 1 (excellent) to 6 (useless); an average may be fractional. By
            default the period''s. Also read from: `vis`, `viscode`.'
          example: 3
          minimum: 1
          maximum: 6
          nullable: true
        beaufort:
          type: number
          description: 'Sea state on the Beaufort scale; an average may be fractional. By default the
            period''s. Also read from: `windforce`.'
          example: 2
          minimum: 0
          maximum: 12
          nullable: true
        solo:
          type: boolean
          description: 'Whether the primary station watched alone. By default true when the secondary
            station was off effort. Also read from: `only`.'
          example: true
          nullable: true
      required:
      - bearing
      - pod_size
      - reticle
      - season
      - time
      additionalProperties: true
    UsableEffortRow:
      type: object
      properties:
        season:
          type: integer
          description: 'The year in which the season starts. `1987/88` is read as 1987. Also read from:
            `Start.year`.'
          example: 1987
          minimum: 1000
          maximum: 9997
        station:
          type: string
          enum:
          - primary
          - secondary
          - null
          description: By default primary.
          example: primary
          nullable: true
        period:
          type: string
          description: An id, unique in its season.
          example: 1987-017
        watch:
          type: string
          description: 'An id shared by the periods that are screened together. By default each period
            is its own watch. Also read from: `watch.key`.'
          example: 1987-12-11 am
          nullable: true
        start:
          type: string
          description: 'In local clock time. Also read from: `begin`.'
          example: '1987-12-11T07:30:00'
        end:
          type: string
          description: In local clock time.
          example: '1987-12-11T10:30:00'
        observer:
          type: string
          description: Who kept watch.
          example: ABC
          nullable: true
        visibility:
          type: number
          description: From 1 (excellent) to 6.
          example: 3
          minimum: 1
          maximum: 6
          nullable: true
        beaufort:
          type: number
          description: The sea state.
          example: 2
          minimum: 0
          maximum: 12
          nullable: true
      required:
      - end
      - period
      - season
      - start
      additionalProperties: true
    UsableSightingsRow:
      type: object
      properties:
        season:
          type: integer
          description: 'The year in which the season starts. `1987/88` is read as 1987. Also read from:
            `Start.year`.'
          example: 1987
          minimum: 1000
          maximum: 9997
        period:
          type: string
          description: The id of its usable primary period.
          example: 1987-017
        time:
          type: string
          description: 'When the pod crossed the line abeam, in local clock time. Also read from: `datetime`.'
          example: '1987-12-11T09:41:30'
        distance_km:
          type: number
          description: 'Distance offshore. Needed in a season with two stations. Unit: km. Also read from:
            `distance`.'
          example: 2.1
          minimum: 0
          maximum: 100000
          exclusiveMinimum: true
          nullable: true
        pod_size:
          type: integer
          description: 'The size that was recorded. Unit: whales.'
          example: 2
          minimum: 1
          maximum: 1000
        observer:
          type: string
          description: Who kept watch.
          example: ABC
          nullable: true
        visibility:
          type: number
          description: From 1 (excellent) to 6.
          example: 3
          minimum: 1
          maximum: 6
          nullable: true
        beaufort:
          type: number
          description: The sea state.
          example: 2
          minimum: 0
          maximum: 12
          nullable: true
        solo:
          type: boolean
          description: Whether the primary station watched alone.
          example: true
      required:
      - period
      - pod_size
      - season
      - solo
      - time
      additionalProperties: true
    LeftOutRow:
      type: object
      properties:
        table:
          type: string
          enum:
          - effort
          - sightings
          description: The table that holds it.
          example: effort
        row:
          type: integer
          description: Its row there, counted from 1.
          example: 12
          minimum: 1
        season:
          type: integer
          description: 'The year in which the season starts. `1987/88` is read as 1987. Also read from:
            `Start.year`.'
          example: 1987
          minimum: 1000
          maximum: 9997
        reason:
          type: string
          enum:
          - poor_conditions
          - missing_conditions
          - unpaired_observer
          - outside_effort
          description: Why it is left out.
          example: poor_conditions
      required:
      - reason
      - row
      - season
      - table
      additionalProperties: true
    LinkedPairedRow:
      type: object
      properties:
        season:
          type: integer
          description: 'The year in which the season starts. `1987/88` is read as 1987. Also read from:
            `Start.year`.'
          example: 1987
          minimum: 1000
          maximum: 9997
        station:
          type: string
          enum:
          - primary
          - secondary
          description: The station that recorded the pod.
          example: primary
        time:
          type: string
          description: 'When the pod crossed the line abeam, in local clock time. Also read from: `datetime`.'
          example: '1987-12-11T09:41:30'
        distance_km:
          type: number
          description: 'Distance offshore. Unit: km. Also read from: `distance`.'
          example: 2.1
          minimum: 0
          maximum: 100000
          exclusiveMinimum: true
        pod_size:
          type: integer
          description: 'The sum of its sightings'' recorded sizes. Unit: whales.'
          example: 2
          minimum: 1
          maximum: 1000000
        parts:
          type: integer
          description: How many sightings were joined.
          example: 1
          minimum: 1
          nullable: true
      required:
      - distance_km
      - pod_size
      - season
      - station
      - time
      additionalProperties: true
    LinkedPodsRow:
      type: object
      properties:
        season:
          type: integer
          description: 'The year in which the season starts. `1987/88` is read as 1987. Also read from:
            `Start.year`.'
          example: 1987
          minimum: 1000
          maximum: 9997
        period:
          type: string
          description: The id of its usable primary period.
          example: 1987-017
        time:
          type: string
          description: 'When the pod crossed the line abeam, in local clock time. Also read from: `datetime`.'
          example: '1987-12-11T09:41:30'
        distance_km:
          type: number
          description: 'Distance offshore. Needed in a season with two stations. Unit: km. Also read from:
            `distance`.'
          example: 2.1
          minimum: 0
          maximum: 100000
          exclusiveMinimum: true
          nullable: true
        pod_size:
          type: integer
          description: 'The sum of its sightings'' recorded sizes. Unit: whales.'
          example: 2
          minimum: 1
          maximum: 1000000
        observer:
          type: string
          description: Who kept watch.
          example: ABC
          nullable: true
        visibility:
          type: number
          description: From 1 (excellent) to 6.
          example: 3
          minimum: 1
          maximum: 6
          nullable: true
        beaufort:
          type: number
          description: The sea state.
          example: 2
          minimum: 0
          maximum: 12
          nullable: true
        solo:
          type: boolean
          description: Whether the primary station watched alone.
          example: true
        parts:
          type: integer
          description: How many sightings were joined.
          example: 1
          minimum: 1
          nullable: true
      required:
      - period
      - pod_size
      - season
      - solo
      - time
      additionalProperties: true
    MatchesRow:
      type: object
      properties:
        season:
          type: integer
          description: 'The year in which the season starts. `1987/88` is read as 1987. Also read from:
            `Start.year`.'
          example: 1987
          minimum: 1000
          maximum: 9997
        pod:
          type: integer
          description: The number that the pod's two records share.
          example: 1
        station:
          type: string
          enum:
          - primary
          - secondary
          description: The station that recorded the pod.
          example: primary
        seen:
          type: boolean
          description: Whether this station saw the pod.
          example: true
        time:
          type: string
          description: When it crossed the line abeam.
          example: '1987-12-11T09:41:30'
          nullable: true
        distance_km:
          type: number
          description: 'Distance offshore. Unit: km.'
          example: 2.1
          minimum: 0
          maximum: 100000
          exclusiveMinimum: true
          nullable: true
        pod_size:
          type: integer
          description: 'The sum of its sightings'' recorded sizes. Unit: whales.'
          example: 2
          minimum: 1
          maximum: 1000000
        observer:
          type: string
          description: Who kept watch.
          example: ABC
          nullable: true
        visibility:
          type: number
          description: From 1 (excellent) to 6.
          example: 3
          minimum: 1
          maximum: 6
          nullable: true
        beaufort:
          type: number
          description: The sea state.
          example: 2
          minimum: 0
          maximum: 12
          nullable: true
        probability:
          type: number
          description: The chance that there was such a pod. By default 1.
          example: 0.93
          minimum: 0
          maximum: 1
          exclusiveMinimum: true
          nullable: true
        doubt:
          type: number
          description: Its change when the season's matching errs by one standard error. By default 0.
          example: 0.01
          minimum: -100
          maximum: 100
          nullable: true
      required:
      - pod
      - pod_size
      - season
      - seen
      - station
      additionalProperties: true
    PassageRow:
      type: object
      properties:
        season:
          type: integer
          description: 'The year in which the season starts. `1987/88` is read as 1987. Also read from:
            `Start.year`.'
          example: 1987
          minimum: 1000
          maximum: 9997
        period:
          type: string
          description: An id, unique in its season. By default its start.
          example: 1987-017
          nullable: true
        start:
          type: string
          description: 'In local clock time. Also read from: `begin`.'
          example: '1987-12-11T07:30:00'
        end:
          type: string
          description: In local clock time.
          example: '1987-12-11T10:30:00'
        recorded_pods:
          type: integer
          description: 'The sightings. Unit: pods.'
          example: 4
          minimum: 0
          maximum: 1000000000
          nullable: true
        recorded_whales:
          type: integer
          description: 'The sum of their recorded sizes. Unit: whales.'
          example: 7
          minimum: 0
          maximum: 1000000000
          nullable: true
        pods:
          type: number
          description: 'The pods that passed, seen or not. Null in a season with no paired data. Unit:
            pods.'
          example: 5.2
          minimum: 0
          maximum: 1000000000
          nullable: true
        whales:
          type: number
          description: 'The whales in them. Null in a season with no paired data. Unit: whales.'
          example: 10.9
          minimum: 0
          maximum: 1000000000
          nullable: true
      required:
      - end
      - season
      - start
      additionalProperties: true
    AnalysisTables:
      type: object
      properties:
        effort:
          type: array
          description: One row for each period in which a station kept watch under constant conditions.
          items:
            $ref: '#/components/schemas/EffortRow'
        sightings:
          type: array
          description: One row for each pod that a station recorded.
          items:
            $ref: '#/components/schemas/SightingsRow'
        calibration:
          type: array
          description: One row for each observer's estimate of the size of a pod whose true size is known.
          items:
            $ref: '#/components/schemas/CalibrationRow'
        paired:
          type: array
          description: Both stations' sightings for matching, where they were worked up apart from the
            count. By default they are taken from sightings.
          items:
            $ref: '#/components/schemas/PairedRow'
        seasons:
          type: array
          description: The span of each season's migration. By default it starts on 1 December and lasts
            90 days, or 100 where effort runs past day 90.
          items:
            $ref: '#/components/schemas/SeasonsRow'
        about:
          type: array
          description: One row that says what was counted, for a survey of another species or place.
          items:
            $ref: '#/components/schemas/AboutRow'
        fixes:
          type: array
          description: One row for each pod, as it was fixed by reticle and compass. `positions` makes
            them sightings.
          items:
            $ref: '#/components/schemas/FixesRow'
        usable_effort:
          type: array
          description: 'From `screening`: the periods of usable primary watches, and all the secondary
            station''s.'
          items:
            $ref: '#/components/schemas/UsableEffortRow'
        usable_sightings:
          type: array
          description: 'From `screening`: the primary sightings that count, with their defaults filled
            in.'
          items:
            $ref: '#/components/schemas/UsableSightingsRow'
        left_out:
          type: array
          description: 'From `screening`: each row of effort, and each primary sighting, that does not
            count.'
          items:
            $ref: '#/components/schemas/LeftOutRow'
        linked_paired:
          type: array
          description: 'From `linking`: each station''s pods, for matching. Times and distances are means.'
          items:
            $ref: '#/components/schemas/LinkedPairedRow'
        linked_pods:
          type: array
          description: 'From `linking`: the usable primary pods of the seasons with paired data.'
          items:
            $ref: '#/components/schemas/LinkedPodsRow'
        matches:
          type: array
          description: 'From `matching`: a record from each station for each pod that passed while both
            watched. A station that missed the pod has the other''s time, distance and size.'
          items:
            $ref: '#/components/schemas/MatchesRow'
        passage:
          type: array
          description: 'From `passage`: what passed in each usable primary period (eqs. 18-19). `migration`
            fits a naive curve to `recorded_whales`, and a corrected one to `whales`.'
          items:
            $ref: '#/components/schemas/PassageRow'
      additionalProperties: false
    Analysis:
      type: object
      properties:
        dataset:
          type: string
          description: A dataset that the service holds, in place of the survey's own tables. `tables`
            may then hold derived tables only.
          example: demo
        options:
          description: They govern the steps that are still to run.
          allOf:
          - $ref: '#/components/schemas/Options'
        warnings:
          type: array
          description: Those of every step so far.
          items:
            $ref: '#/components/schemas/StepNotice'
        site:
          description: For `positions`.
          allOf:
          - $ref: '#/components/schemas/Site'
        calibration_fit:
          description: From `calibration`.
          allOf:
          - $ref: '#/components/schemas/CalibrationFit'
        calibration_matrix:
          type: array
          description: 'From `calibration`: g(s|S), with a row a true size and a column a recorded size,
            both from 1. A request may hold it, and it is ignored.'
          items:
            type: array
            items:
              type: number
        calibration_models:
          type: array
          description: From `calibration`, best first. A request may hold it, and it is ignored.
          items:
            $ref: '#/components/schemas/CalibrationModel'
        additive_corrections:
          type: array
          description: From `calibration`. A request may hold it, and it is ignored.
          items:
            $ref: '#/components/schemas/AdditiveCorrection'
        match_counts:
          type: array
          description: Counted from `matches`. A request may hold it, and it is ignored.
          items:
            $ref: '#/components/schemas/MatchCounts'
        matching_fits:
          type: array
          description: From `matching` by probability. No later step reads it.
          items:
            $ref: '#/components/schemas/MatchingFit'
        detection_fits:
          type: array
          description: 'From `detection`: one a season with paired data.'
          items:
            $ref: '#/components/schemas/DetectionFit'
        curves:
          type: array
          description: 'From `migration`: each season''s naive curve, and any corrected one.'
          items:
            $ref: '#/components/schemas/MigrationCurve'
        shared_curve:
          description: From `migration`, if pooled. No later step reads it.
          allOf:
          - $ref: '#/components/schemas/SharedCurve'
        ratio:
          description: From `ratio`, given two seasons with paired data.
          allOf:
          - $ref: '#/components/schemas/Ratio'
        totals:
          type: array
          description: From `ratio`.
          items:
            $ref: '#/components/schemas/Total'
        daytime:
          description: From `covariance`.
          allOf:
          - $ref: '#/components/schemas/Daytime'
        abundances:
          type: array
          description: From `night`. A request may hold it, and it is ignored.
          items:
            $ref: '#/components/schemas/Abundance'
        covariance:
          description: From `night`. A request may hold it, and it is ignored.
          allOf:
          - $ref: '#/components/schemas/Covariance'
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/AnalysisTables'
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
      additionalProperties: false
    Method:
      type: object
      properties:
        name:
          type: string
          description: What a request gives as that option.
        description:
          type: string
          description: What it does.
      required:
      - description
      - name
      additionalProperties: false
    Estimator:
      type: object
      properties:
        name:
          type: string
          description: What a request gives as its `estimator`.
        title:
          type: string
          description: Its name in prose.
        description:
          type: string
          description: What it is.
        methods:
          type: array
          description: The first is the default. There may be none.
          items:
            $ref: '#/components/schemas/Method'
        demo:
          type: string
          description: A simulated dataset that suits it.
        estimate_route:
          type: string
          description: Its whole answer.
        covariance_route:
          type: string
          description: Its estimates and their matrix alone.
      required:
      - demo
      - description
      - methods
      - name
      - title
      additionalProperties: false
    EstimatorList:
      type: object
      properties:
        estimators:
          type: array
          items:
            $ref: '#/components/schemas/Estimator'
      required:
      - estimators
      additionalProperties: false
    SurfacingsRow:
      type: object
      properties:
        group:
          type: string
          description: An id of the group, for one unbroken spell of watching.
          example: A
        time:
          type: string
          description: When, in local clock time.
          example: '1992-08-05T10:00:12'
      required:
      - group
      - time
      additionalProperties: true
    CyclesRow:
      type: object
      properties:
        group:
          type: string
          description: An id of the group, for one unbroken spell of watching.
          example: A
        dive_s:
          type: number
          description: 'The dive. Unit: s.'
          example: 127
          minimum: 0.1
          maximum: 100000
        surface_s:
          type: number
          description: 'The surface interval. Unit: s.'
          example: 36
          minimum: 0
          maximum: 100000
      required:
      - dive_s
      - group
      - surface_s
      additionalProperties: true
    G0DiveTables:
      type: object
      properties:
        surfacings:
          type: array
          description: One row each time that any animal of a watched group surfaced.
          items:
            $ref: '#/components/schemas/SurfacingsRow'
        cycles:
          type: array
          description: One row a dive of a watched group, with the surface interval next to it.
          items:
            $ref: '#/components/schemas/CyclesRow'
      additionalProperties: false
    G0SurfacingOptions:
      type: object
      properties:
        shortest_dive_s:
          type: number
          default: 30.0
          minimum: 0.1
          maximum: 100000.0
          description: Surfacings closer together than this belong to one surface interval.
      additionalProperties: false
    G0SurfacingRequest:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/G0DiveTables'
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
        options:
          $ref: '#/components/schemas/G0SurfacingOptions'
      required:
      - tables
      additionalProperties: false
    G0Quantity:
      type: object
      properties:
        estimate:
          type: number
          description: Null where it does not exist, with a warning.
          nullable: true
        se:
          type: number
          description: Null where the input gives none, or the estimate is at a bound.
          nullable: true
      additionalProperties: false
    G0Surfacing:
      type: object
      properties:
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        provenance:
          $ref: '#/components/schemas/Provenance'
        surface_share:
          description: The share of time at the surface.
          allOf:
          - $ref: '#/components/schemas/G0Quantity'
        mean_surface_s:
          description: The mean surface interval.
          allOf:
          - $ref: '#/components/schemas/G0Quantity'
        mean_dive_s:
          description: The mean dive.
          allOf:
          - $ref: '#/components/schemas/G0Quantity'
        mean_cycle_s:
          description: Their sum.
          allOf:
          - $ref: '#/components/schemas/G0Quantity'
        groups:
          type: integer
          description: Groups with a complete dive.
        cycles:
          type: array
          description: One row a dive of a watched group, with the surface interval next to it.
          items:
            $ref: '#/components/schemas/CyclesRow'
        options:
          $ref: '#/components/schemas/G0SurfacingOptions'
      required:
      - provenance
      additionalProperties: false
    G0Diving:
      type: object
      properties:
        mean_surface_s:
          type: number
          minimum: 0.1
          maximum: 100000.0
          description: E(s), with `mean_dive_s`.
        mean_dive_s:
          type: number
          minimum: 0.1
          maximum: 100000.0
          description: E(d), with `mean_surface_s`.
        dive_rate:
          type: number
          minimum: 1.0e-09
          maximum: 1000.0
          description: Lambda = 1 / E(d), a second, with `surface_rate`.
        surface_rate:
          type: number
          minimum: 1.0e-09
          maximum: 1000.0
          description: Mu = 1 / E(s), a second, with `dive_rate`.
        surface_share:
          type: number
          minimum: 0.0
          maximum: 0.999
          description: The share of time at the surface, with `mean_cycle_s`.
        mean_cycle_s:
          type: number
          minimum: 0.1
          maximum: 100000.0
          description: E(s) + E(d), with `surface_share`.
        surface_share_se:
          type: number
          minimum: 0.0
          maximum: 0.5
          description: The standard error of `surface_share`, if known.
      additionalProperties: false
    G0View:
      type: object
      properties:
        radius_m:
          type: number
          default: 250.0
          minimum: 1.0
          maximum: 100000.0
          description: Its radius, r.
        speed_m_per_s:
          type: number
          default: 51.0
          minimum: 0.1
          maximum: 1000.0
          description: The ground speed, v.
      additionalProperties: false
    G0AvailabilityOptions:
      type: object
      properties:
        shortest_dive_s:
          type: number
          default: 30.0
          minimum: 0.1
          maximum: 100000.0
          description: Surfacings closer together than this belong to one surface interval.
        view:
          $ref: '#/components/schemas/G0View'
        distances_m:
          type: array
          default:
          - 0.0
          minItems: 1
          maxItems: 50
          description: Distances from the transect line, within the view.
          items:
            type: number
            minimum: 0.0
            maximum: 100000.0
      additionalProperties: false
    G0AvailabilityRequest:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/G0DiveTables'
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
        diving:
          $ref: '#/components/schemas/G0Diving'
        options:
          $ref: '#/components/schemas/G0AvailabilityOptions'
      additionalProperties: false
    G0AvailabilityAt:
      type: object
      properties:
        distance_m:
          type: number
          description: From the transect line.
        time_in_view_s:
          type: number
          description: Eq. 3.
        markov:
          description: Eq. 4, exact for exponential dives.
          allOf:
          - $ref: '#/components/schemas/G0Quantity'
        first_order:
          description: Eq. 5, exact where every dive outlasts the time in view.
          allOf:
          - $ref: '#/components/schemas/G0Quantity'
        second_order:
          description: Eq. 7, with the h(0) of exponential dives.
          allOf:
          - $ref: '#/components/schemas/G0Quantity'
        renewal:
          description: Eq. 6, on the observed dives. Null without `tables`.
          anyOf:
          - $ref: '#/components/schemas/G0Quantity'
          - type: object
            nullable: true
      additionalProperties: false
    G0Availability:
      type: object
      properties:
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        provenance:
          $ref: '#/components/schemas/Provenance'
        mean_surface_s:
          type: number
          description: E(s).
        mean_dive_s:
          type: number
          description: E(d).
        surface_share:
          type: number
          description: E(s) / (E(s) + E(d)).
        distances:
          type: array
          items:
            $ref: '#/components/schemas/G0AvailabilityAt'
        options:
          $ref: '#/components/schemas/G0AvailabilityOptions'
      required:
      - provenance
      additionalProperties: false
    G0Criterion:
      type: object
      properties:
        aerial_sd_m:
          type: number
          default: 77.3
          minimum: 0.0
          maximum: 100000.0
          description: Of an aerial position.
        land_sd_m:
          type: number
          default: 62.0
          minimum: 0.0
          maximum: 100000.0
          description: Of a position fixed from land.
        movement_sd_m:
          type: number
          default: 7.53
          minimum: 0.0
          maximum: 1000.0
          description: Of a group's Brownian movement in one second.
        alpha:
          type: number
          default: 0.05
          minimum: 1.0e-06
          maximum: 0.5
          description: The chance of rejecting a true match.
      additionalProperties: false
    G0MatchingDistanceOptions:
      type: object
      properties:
        criterion:
          $ref: '#/components/schemas/G0Criterion'
      additionalProperties: false
    G0MatchingDistanceRequest:
      type: object
      properties:
        lags_s:
          type: array
          minItems: 1
          maxItems: 1000
          description: Seconds between a land and an aerial sighting. The sign has no effect.
          items:
            type: number
            minimum: -86400.0
            maximum: 86400.0
        options:
          $ref: '#/components/schemas/G0MatchingDistanceOptions'
      required:
      - lags_s
      additionalProperties: false
    G0MatchingDistanceAt:
      type: object
      properties:
        lag_s:
          type: number
          description: Seconds between them.
        matching_distance_m:
          type: number
          description: D*.
      additionalProperties: false
    G0MatchingDistance:
      type: object
      properties:
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        provenance:
          $ref: '#/components/schemas/Provenance'
        distances:
          type: array
          items:
            $ref: '#/components/schemas/G0MatchingDistanceAt'
        options:
          $ref: '#/components/schemas/G0MatchingDistanceOptions'
      required:
      - provenance
      additionalProperties: false
    LandRow:
      type: object
      properties:
        time:
          type: string
          description: When, in local clock time.
          example: '1992-08-05T10:00:30'
        east_m:
          type: number
          description: 'The group, east of an origin common to all tables, as on a UTM grid. Unit: m.'
          example: 420.0
          minimum: -100000000.0
          maximum: 100000000.0
        north_m:
          type: number
          description: 'The group, north of an origin common to all tables, as on a UTM grid. Unit: m.'
          example: 950.0
          minimum: -100000000.0
          maximum: 100000000.0
        group_size:
          type: number
          description: Animals in the group, as judged from land.
          example: 2
          minimum: 1
          maximum: 10000
          nullable: true
      required:
      - east_m
      - north_m
      - time
      additionalProperties: true
    TransectsRow:
      type: object
      properties:
        transect:
          type: string
          description: An id of one straight pass of the aircraft.
          example: T1
        start:
          type: string
          description: When it began, in local clock time.
          example: '1992-08-05T10:00:00'
        end:
          type: string
          description: When it ended.
          example: '1992-08-05T10:01:20'
        start_east_m:
          type: number
          description: 'Where it began, east of an origin common to all tables, as on a UTM grid. Unit:
            m.'
          example: 420.0
          minimum: -100000000.0
          maximum: 100000000.0
        start_north_m:
          type: number
          description: 'Where it began, north of an origin common to all tables, as on a UTM grid. Unit:
            m.'
          example: 950.0
          minimum: -100000000.0
          maximum: 100000000.0
        end_east_m:
          type: number
          description: 'Where it ended, east of an origin common to all tables, as on a UTM grid. Unit:
            m.'
          example: 420.0
          minimum: -100000000.0
          maximum: 100000000.0
        end_north_m:
          type: number
          description: 'Where it ended, north of an origin common to all tables, as on a UTM grid. Unit:
            m.'
          example: 950.0
          minimum: -100000000.0
          maximum: 100000000.0
        belly_experienced:
          type: boolean
          description: Whether the observer of the near strip was experienced.
          example: true
          nullable: true
        side_experienced:
          type: boolean
          description: Whether the observers beyond the near strip were experienced.
          example: true
          nullable: true
        beaufort:
          type: number
          description: Sea state.
          example: 1
          minimum: 0
          maximum: 12
          nullable: true
        cloud_cover:
          type: number
          description: Cloud cover, in percent.
          example: 20
          minimum: 0
          maximum: 100
          nullable: true
      required:
      - end
      - end_east_m
      - end_north_m
      - start
      - start_east_m
      - start_north_m
      - transect
      additionalProperties: true
    AerialRow:
      type: object
      properties:
        transect:
          type: string
          description: An id of one straight pass of the aircraft.
          example: T1
        east_m:
          type: number
          description: 'The group, east of an origin common to all tables, as on a UTM grid. Unit: m.'
          example: 420.0
          minimum: -100000000.0
          maximum: 100000000.0
        north_m:
          type: number
          description: 'The group, north of an origin common to all tables, as on a UTM grid. Unit: m.'
          example: 950.0
          minimum: -100000000.0
          maximum: 100000000.0
      required:
      - east_m
      - north_m
      - transect
      additionalProperties: true
    G0MatchingTables:
      type: object
      properties:
        land:
          type: array
          description: One row a fix from land of a group at the surface.
          items:
            $ref: '#/components/schemas/LandRow'
        transects:
          type: array
          description: One row a pass of the aircraft, flown straight and at a steady speed.
          items:
            $ref: '#/components/schemas/TransectsRow'
        aerial:
          type: array
          description: One row a group seen from the air. The table may be empty.
          items:
            $ref: '#/components/schemas/AerialRow'
      required:
      - aerial
      - land
      - transects
      additionalProperties: false
    G0MatchingOptions:
      type: object
      properties:
        criterion:
          $ref: '#/components/schemas/G0Criterion'
        max_distance_m:
          type: number
          default: 200.0
          minimum: 1.0
          maximum: 100000.0
          description: A trial's group lies nearer to the line than this.
        max_lag_s:
          type: number
          default: 240.0
          minimum: 0.0
          maximum: 86400.0
          description: The aircraft is abeam at most this long before or after the land sighting.
        near_strip_m:
          type: number
          default: 100.0
          minimum: 1.0
          maximum: 100000.0
          description: The outer edge of the strip that is watched through the belly window.
      additionalProperties: false
    G0MatchingRequest:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/G0MatchingTables'
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
        options:
          $ref: '#/components/schemas/G0MatchingOptions'
      required:
      - tables
      additionalProperties: false
    TrialsRow:
      type: object
      properties:
        seen:
          type: boolean
          description: Whether the aerial observers saw the group.
          example: true
        lag_s:
          type: number
          description: 'When the aircraft was abeam, less when the group was seen from land: negative
            if the aircraft came first. Unit: s.'
          example: 35
          minimum: -86400
          maximum: 86400
        distance_m:
          type: number
          description: 'From the transect line to the group''s position as fixed from land. Unit: m.'
          example: 60
          minimum: 0
          maximum: 100000
        experienced:
          type: boolean
          description: Whether the observer who watched the group's strip was experienced.
          example: true
          nullable: true
        group_size:
          type: number
          description: Animals in the group, as judged from land.
          example: 2
          minimum: 1
          maximum: 10000
          nullable: true
        beaufort:
          type: number
          description: Sea state.
          example: 1
          minimum: 0
          maximum: 12
          nullable: true
        cloud_cover:
          type: number
          description: Cloud cover, in percent.
          example: 20
          minimum: 0
          maximum: 100
          nullable: true
        transect:
          type: string
          description: An id of one straight pass of the aircraft.
          example: T1
          nullable: true
        land_row:
          type: integer
          description: The row of `land`.
          example: 1
          nullable: true
        aerial_row:
          type: integer
          description: The row of `aerial` that matched.
          example: 1
          nullable: true
        separation_m:
          type: number
          description: 'D, to the transect''s closest aerial sighting. Unit: m.'
          example: 85.0
          nullable: true
        matching_distance_m:
          type: number
          description: 'D* at this lag. Unit: m.'
          example: 265.9
          nullable: true
      required:
      - distance_m
      - lag_s
      - seen
      additionalProperties: true
    G0Matching:
      type: object
      properties:
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        provenance:
          $ref: '#/components/schemas/Provenance'
        trials:
          type: array
          description: One row each time the aircraft passed a group that was seen at the surface from
            land. The last five columns record the matching, and the fit does not read them.
          items:
            $ref: '#/components/schemas/TrialsRow'
        seen:
          type: integer
          description: Trials in which the group was seen from the air.
        options:
          $ref: '#/components/schemas/G0MatchingOptions'
      required:
      - provenance
      additionalProperties: false
    G0FitTables:
      type: object
      properties:
        trials:
          type: array
          description: One row each time the aircraft passed a group that was seen at the surface from
            land. The last five columns record the matching, and the fit does not read them.
          items:
            $ref: '#/components/schemas/TrialsRow'
      required:
      - trials
      additionalProperties: false
    G0Conditions:
      type: object
      properties:
        group_size:
          type: number
          minimum: 1.0
          maximum: 10000.0
          description: Animals in the group.
        beaufort:
          type: number
          minimum: 0.0
          maximum: 12.0
          description: Sea state.
        cloud_cover:
          type: number
          minimum: 0.0
          maximum: 100.0
          description: In percent.
      additionalProperties: false
    G0MeanIntervals:
      type: object
      properties:
        mean_surface_s:
          type: number
          minimum: 0.1
          maximum: 100000.0
          description: E(s).
        mean_dive_s:
          type: number
          minimum: 0.1
          maximum: 100000.0
          description: E(d).
      required:
      - mean_dive_s
      - mean_surface_s
      additionalProperties: false
    G0FitOptions:
      type: object
      properties:
        view:
          $ref: '#/components/schemas/G0View'
        at:
          $ref: '#/components/schemas/G0Conditions'
        covariates:
          type: array
          default:
          - observer
          - distance
          maxItems: 6
          description: The terms of eq. 2. `observer` is 1 for an experienced one, `distance` is 1 beyond
            `near_strip_m`, and the others are linear in the column of that name.
          items:
            type: string
            enum:
            - observer
            - distance
            - distance_m
            - group_size
            - beaufort
            - cloud_cover
        candidates:
          type: array
          default: []
          maxItems: 6
          description: Terms to test one at a time, and leave out.
          items:
            type: string
            enum:
            - observer
            - distance
            - distance_m
            - group_size
            - beaufort
            - cloud_cover
        near_strip_m:
          type: number
          default: 100.0
          minimum: 1.0
          maximum: 100000.0
          description: The outer edge of the strip that is watched through the belly window.
        reference_diving:
          description: Mean intervals from another source, to test the fitted rates against.
          anyOf:
          - $ref: '#/components/schemas/G0MeanIntervals'
          - type: object
            nullable: true
        confidence:
          type: number
          default: 0.95
          minimum: 0.5
          maximum: 0.999
          description: The level of the limits.
      additionalProperties: false
    G0FitRequest:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/G0FitTables'
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
        options:
          $ref: '#/components/schemas/G0FitOptions'
      required:
      - tables
      additionalProperties: false
    G0ObserverFit:
      type: object
      properties:
        observer:
          type: string
          enum:
          - experienced
          - inexperienced
          - all
          description: '`all` where `observer` is not in the model.'
        perception:
          description: The chance of seeing a group that is available on the line (eq. 2).
          allOf:
          - $ref: '#/components/schemas/G0Quantity'
        g0:
          description: Perception times availability, with its delta-method standard error.
          allOf:
          - $ref: '#/components/schemas/G0Quantity'
        lower:
          type: number
          description: The lower profile likelihood limit of g(0).
          nullable: true
        upper:
          type: number
          description: The upper profile likelihood limit of g(0).
          nullable: true
      additionalProperties: false
    G0Test:
      type: object
      properties:
        term:
          type: string
          description: A covariate; `diving`, against groups that are always available; or `reference_diving`,
            against the rates of that option.
        in_model:
          type: boolean
          description: Whether the term is part of the fitted model.
        deviance:
          type: number
          description: Null if the other model could not be fitted.
          nullable: true
        df:
          type: integer
          description: Degrees of freedom.
        p_value:
          type: number
          description: From chi-squared. For `diving` it is only approximate.
          nullable: true
      additionalProperties: false
    G0Convergence:
      type: object
      properties:
        converged:
          type: boolean
          description: Always true.
        iterations:
          type: integer
          description: Newton steps.
        max_gradient:
          type: number
          description: The steepest slope of the log-likelihood that remains.
        at_boundary:
          type: boolean
          description: Whether the likelihood is flat in some direction.
      additionalProperties: false
    G0Fit:
      type: object
      properties:
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        provenance:
          $ref: '#/components/schemas/Provenance'
        identification:
          type: string
          enum:
          - adequate
          - weak
          description: If `weak`, quote `lower` and `upper`. A warning gives the reasons.
        availability:
          description: On the line (eq. 4).
          allOf:
          - $ref: '#/components/schemas/G0Quantity'
        observers:
          type: array
          items:
            $ref: '#/components/schemas/G0ObserverFit'
        parameters:
          type: object
          description: As `/v1/g0/estimate` takes them. Null where not determined.
          additionalProperties:
            type: number
            nullable: true
        standard_errors:
          type: object
          description: Of the parameters.
          additionalProperties:
            type: number
            nullable: true
        covariance:
          type: array
          description: In the order of `parameters`. Null if one of them is.
          items:
            type: array
            items:
              type: number
          nullable: true
        tests:
          type: array
          items:
            $ref: '#/components/schemas/G0Test'
        trials:
          type: integer
          description: Trials fitted.
        seen:
          type: integer
          description: Trials in which the group was seen from the air.
        deviance:
          type: number
          description: Minus twice the log-likelihood.
        null_deviance:
          type: number
          description: The same for one constant chance of detection.
        aic:
          type: number
          description: The deviance, plus twice the number of parameters.
        convergence:
          $ref: '#/components/schemas/G0Convergence'
        options:
          $ref: '#/components/schemas/G0FitOptions'
      required:
      - provenance
      additionalProperties: false
    G0Parameters:
      type: object
      properties:
        dive_rate:
          type: number
          minimum: 1.0e-09
          maximum: 1000.0
          description: Lambda = 1 / E(d), a second.
        surface_rate:
          type: number
          minimum: 1.0e-09
          maximum: 1000.0
          description: Mu = 1 / E(s), a second.
        intercept:
          type: number
          minimum: -1000.0
          maximum: 1000.0
          description: Beta 0.
        observer:
          type: number
          minimum: -1000.0
          maximum: 1000.0
          description: Added for an experienced observer.
        distance:
          type: number
          minimum: -1000.0
          maximum: 1000.0
          description: Added beyond the near strip. It has no effect on the line.
        distance_m:
          type: number
          minimum: -1000.0
          maximum: 1000.0
          description: For each metre. It has no effect on the line.
        group_size:
          type: number
          minimum: -1000.0
          maximum: 1000.0
          description: For each animal.
        beaufort:
          type: number
          minimum: -1000.0
          maximum: 1000.0
          description: For each step of the scale.
        cloud_cover:
          type: number
          minimum: -1000.0
          maximum: 1000.0
          description: For each percent.
      required:
      - dive_rate
      - intercept
      - surface_rate
      additionalProperties: false
    G0EstimateOptions:
      type: object
      properties:
        view:
          $ref: '#/components/schemas/G0View'
        at:
          $ref: '#/components/schemas/G0Conditions'
      additionalProperties: false
    G0EstimateRequest:
      type: object
      properties:
        parameters:
          $ref: '#/components/schemas/G0Parameters'
        covariance:
          type: array
          description: 'Of the parameters given, in this order: dive_rate, surface_rate, intercept, observer,
            distance, distance_m, group_size, beaufort, cloud_cover. Without it there are no standard
            errors.'
          items:
            type: array
            items:
              type: number
        options:
          $ref: '#/components/schemas/G0EstimateOptions'
      required:
      - parameters
      additionalProperties: false
    G0Observer:
      type: object
      properties:
        observer:
          type: string
          enum:
          - experienced
          - inexperienced
          - all
          description: '`all` where `observer` is not in the model.'
        perception:
          description: The chance of seeing a group that is available on the line (eq. 2).
          allOf:
          - $ref: '#/components/schemas/G0Quantity'
        g0:
          description: Perception times availability, with its delta-method standard error.
          allOf:
          - $ref: '#/components/schemas/G0Quantity'
      additionalProperties: false
    G0Estimate:
      type: object
      properties:
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        provenance:
          $ref: '#/components/schemas/Provenance'
        availability:
          description: On the line (eq. 4).
          allOf:
          - $ref: '#/components/schemas/G0Quantity'
        observers:
          type: array
          items:
            $ref: '#/components/schemas/G0Observer'
        options:
          $ref: '#/components/schemas/G0EstimateOptions'
      required:
      - provenance
      additionalProperties: false
    FieldLogsRequest:
      type: object
      properties:
        station:
          type: string
          enum:
          - primary
          - secondary
          - north
          - south
          description: The station of the logs that do not name theirs.
        stations:
          type: object
          description: For a pattern of file names, the station of every log that fits it, whatever the
            log says.
          example:
            ST*: secondary
          additionalProperties:
            type: string
            enum:
            - primary
            - secondary
            - north
            - south
        exclude:
          type: array
          description: Patterns of the files or folders to leave out.
          items:
            type: string
        logs:
          type: object
          description: In JSON, each file's text, or the list of its lines, under its name. In a form,
            the files themselves or a zip of them. Files that are not logs are passed over.
          additionalProperties:
            type: string
        drones:
          type: object
          description: '`GROUPS_BEST.csv` of NOAA''s GrayWhale_GroupSize_UAS, given as the logs are, or
            in a form a zip of that clone. Its pods become the `calibration`. They are the data of a NOAA
            draft.'
          additionalProperties:
            type: string
      required:
      - logs
      additionalProperties: false
    LogFixesRow:
      type: object
      properties:
        season:
          type: integer
          description: 'The year in which the season starts. `1987/88` is read as 1987. Also read from:
            `Start.year`.'
          example: 1987
          minimum: 1000
          maximum: 9997
        station:
          type: string
          enum:
          - primary
          - secondary
          description: The station that kept the log.
          example: primary
        log_pod:
          type: string
          description: The pod's id, as in sightings.
          example: 2031-01-10 N 1
        time:
          type: string
          description: When the fix was taken, in local clock time.
          example: '2031-01-10T07:52:10'
        bearing:
          type: number
          description: 'By the compass. Unit: degrees.'
          example: 250
          nullable: true
        distance_nm:
          type: number
          description: 'From the station. Unit: nautical miles.'
          example: 1.68
          nullable: true
        reticle:
          type: number
          description: 'How far below the horizon. Unit: marks.'
          example: 1
          nullable: true
        pod_size:
          type: integer
          description: 'The size that was recorded. Unit: whales.'
          example: 2
        observer:
          type: string
          description: Who took the fix.
          example: ABC
        visibility:
          type: number
          description: From 1 (excellent) to 6 (useless).
          example: 3
          nullable: true
        beaufort:
          type: number
          description: Sea state on the Beaufort scale.
          example: 2
          nullable: true
        direction:
          type: string
          enum:
          - north
          - south
          - null
          description: The way that the pod swam.
          example: north
          nullable: true
        used:
          type: boolean
          description: Whether the fix is part of a sighting.
          example: true
        file:
          type: string
          description: The file's name, or its path in the folder or zip.
          example: GW310110_071500.dat
        line:
          type: integer
          description: Its line in that file, counted from 1.
          example: 4
      required:
      - file
      - line
      - log_pod
      - observer
      - pod_size
      - season
      - station
      - time
      - used
      additionalProperties: true
    ImportNotesRow:
      type: object
      properties:
        code:
          type: string
          description: The cause, as in warnings.
          example: northbound
        file:
          type: string
          description: The file's name, or its path in the folder or zip.
          example: GW310110_071500.dat
        line:
          type: integer
          description: Counted from 1. Missing for a whole file.
          example: 12
          nullable: true
        message:
          type: string
          description: What was done, and why.
          example: The fix is northbound, and is not used.
      required:
      - code
      - file
      - message
      additionalProperties: true
    ImportedLogs:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/SurveyTables'
        fixes:
          type: array
          description: One row for each fix in the logs, as it was recorded.
          items:
            $ref: '#/components/schemas/LogFixesRow'
        notes:
          type: array
          description: One row for each file or line that was skipped or mended.
          items:
            $ref: '#/components/schemas/ImportNotesRow'
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
      required:
      - fixes
      - notes
      - tables
      - warnings
      additionalProperties: false
    SurveysRow:
      type: object
      properties:
        day:
          type: integer
          description: Days since the molting season began, on the scale of `onset`.
          example: 80
          minimum: 0
          maximum: 730
        molting:
          type: integer
          description: 'Molting seals ashore, m. Unit: seals.'
          example: 18
          minimum: 0
          maximum: 10000000
        pre_molt:
          type: integer
          description: 'Pre-molt seals ashore, r. A change in ratio needs it for its first and last surveys.
            Unit: seals.'
          example: 30
          minimum: 0
          maximum: 10000000
          nullable: true
        total:
          type: integer
          description: 'All seals ashore, h. A change in ratio needs it for its first and last surveys.
            Unit: seals.'
          example: 77
          minimum: 0
          maximum: 10000000
          nullable: true
        haul_out:
          type: number
          description: The chance that a molting seal is ashore. Needed by all but Eberhardt's estimator.
          example: 0.91
          minimum: 0.001
          maximum: 1
          nullable: true
        haul_out_se:
          type: number
          description: The standard error of `haul_out`, for the variance of a change in ratio.
          example: 0.03
          minimum: 0
          maximum: 0.5
          nullable: true
        weight:
          type: number
          description: 'For weighted least squares: in proportion to 1 / the variance of `molting`. By
            default that of a Poisson count.'
          example: 1.0
          minimum: 1.0e-12
          maximum: 1000000000000.0
          nullable: true
      required:
      - day
      - molting
      additionalProperties: true
    OnsetRow:
      type: object
      properties:
        first_day:
          type: integer
          description: 'The day, or the first of the run. The season''s first day is 1. Also read from:
            `day`.'
          example: 16
          minimum: 1
          maximum: 730
        last_day:
          type: integer
          description: The last day of the run. By default `first_day`.
          example: 30
          minimum: 1
          maximum: 730
          nullable: true
        probability:
          type: number
          description: The chance that a seal begins to molt on each one of these days, g.
          example: 0.001
          minimum: 0
          maximum: 1
      required:
      - first_day
      - probability
      additionalProperties: true
    DurationRow:
      type: object
      properties:
        days:
          type: integer
          description: The molt's length. As in the report, the general and least squares estimators take
            a molt of k days to be found by k - 1 daily surveys, and DeMaster's by k.
          example: 8
          minimum: 1
          maximum: 365
        probability:
          type: number
          description: The chance of that duration, f.
          example: 0.2222
          minimum: 0
          maximum: 1
      required:
      - days
      - probability
      additionalProperties: true
    MoltRatioTables:
      type: object
      properties:
        surveys:
          type: array
          description: One row a beach survey.
          items:
            $ref: '#/components/schemas/SurveysRow'
        onset:
          type: array
          description: 'When seals begin to molt: one row a day, or a run of days. A day in no row has
            no chance.'
          items:
            $ref: '#/components/schemas/OnsetRow'
        duration:
          type: array
          description: How long a molt lasts. The probabilities sum to 1.
          items:
            $ref: '#/components/schemas/DurationRow'
      required:
      - surveys
      additionalProperties: false
    MoltRatioOptions:
      type: object
      properties:
        estimator:
          type: string
          default: general
          enum:
          - general
          - demaster
          - eberhardt
          description: '`general` needs `onset` and `duration`, `demaster` only `duration`, and `eberhardt`
            neither.'
        first_day:
          type: integer
          minimum: 0
          maximum: 730
          description: The first survey used. By default the earliest.
          nullable: true
        last_day:
          type: integer
          minimum: 0
          maximum: 730
          description: The last survey used. By default the latest.
          nullable: true
        include_zero_counts:
          type: boolean
          default: false
          description: 'For `general`: let a count of 0 stand, rather than pool its interval with the
            next.'
        count_variance:
          type: string
          default: poisson
          enum:
          - poisson
          - binomial
          description: The variance of a count of molting seals. `binomial` is given the survey's `total`.
        haul_out_errors:
          type: string
          default: shared
          enum:
          - shared
          - independent
          description: '`shared` where one study gave `haul_out` for all surveys, `independent` where
            each survey has its own estimate.'
        onset_sample_size:
          type: integer
          minimum: 1
          maximum: 1000000000
          description: The seals from which `onset` was estimated. By default it is taken as known.
          nullable: true
        duration_sample_size:
          type: integer
          minimum: 1
          maximum: 1000000000
          description: The seals from which `duration` was estimated. By default it is taken as known.
          nullable: true
        confidence:
          type: number
          minimum: 0.5
          maximum: 0.999
          description: 'The level of the limits, from the normal distribution. By default they are the
            report''s approximate 95% limits: two standard errors either way.'
          nullable: true
      additionalProperties: false
    MoltRatioRequest:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/MoltRatioTables'
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
        options:
          $ref: '#/components/schemas/MoltRatioOptions'
      required:
      - tables
      additionalProperties: false
    MoltAbundance:
      type: object
      properties:
        estimate:
          type: number
          description: Seals in the population.
        se:
          type: number
          description: Its standard error.
        variance:
          type: number
          description: The square of `se`.
        cv:
          type: number
          description: '`se` over `estimate`.'
        lower:
          type: number
          description: The lower limit. It is not cut off at 0, or at the seals counted.
        upper:
          type: number
          description: The upper limit.
      additionalProperties: false
    MoltVariance:
      type: object
      properties:
        counts:
          type: number
          description: From the counts of molting seals.
        shares:
          type: number
          description: From the two pre-molt shares.
        haul_out:
          type: number
          description: From `haul_out_se`.
        onset:
          type: number
          description: From `onset_sample_size`.
        duration:
          type: number
          description: From `duration_sample_size`.
      additionalProperties: false
    MoltInterval:
      type: object
      properties:
        from_day:
          type: integer
          description: The earlier survey.
        to_day:
          type: integer
          description: The later survey.
        molts_begun:
          type: number
          description: The report's b.
        molts_completed:
          type: number
          description: The report's c. By chance it can be negative.
      additionalProperties: false
    MoltRatio:
      type: object
      properties:
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        provenance:
          $ref: '#/components/schemas/Provenance'
        abundance:
          $ref: '#/components/schemas/MoltAbundance'
        from_molts_begun:
          type: number
          description: The estimator's first form, which is `abundance.estimate`.
        from_molts_completed:
          type: number
          description: Its second form, which is algebraically the same.
        molts_begun:
          type: number
          description: Between the first and last surveys.
        molts_completed:
          type: number
          description: Between the first and last surveys.
        first_pre_molt_share:
          type: number
          description: Among the seals not molting at the first survey.
        last_pre_molt_share:
          type: number
          description: Among the seals not molting at the last survey.
        variance_components:
          $ref: '#/components/schemas/MoltVariance'
        intervals:
          type: array
          items:
            $ref: '#/components/schemas/MoltInterval'
        options:
          $ref: '#/components/schemas/MoltRatioOptions'
      required:
      - provenance
      additionalProperties: false
    MoltLeastSquaresTables:
      type: object
      properties:
        surveys:
          type: array
          description: One row a beach survey.
          items:
            $ref: '#/components/schemas/SurveysRow'
        onset:
          type: array
          description: 'When seals begin to molt: one row a day, or a run of days. A day in no row has
            no chance.'
          items:
            $ref: '#/components/schemas/OnsetRow'
        duration:
          type: array
          description: How long a molt lasts. The probabilities sum to 1.
          items:
            $ref: '#/components/schemas/DurationRow'
      required:
      - duration
      - onset
      - surveys
      additionalProperties: false
    MoltLeastSquaresOptions:
      type: object
      properties:
        include_zero_counts:
          type: boolean
          default: false
          description: Put surveys with no molting seal in `additive` and `weighted`. The report leaves
            them out, which biases the estimates upward.
        confidence:
          type: number
          minimum: 0.5
          maximum: 0.999
          description: 'The level of the limits, from Student''s t. By default they are the report''s
            approximate 95% limits: two standard errors either way.'
          nullable: true
      additionalProperties: false
    MoltLeastSquaresRequest:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/MoltLeastSquaresTables'
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
        options:
          $ref: '#/components/schemas/MoltLeastSquaresOptions'
      required:
      - tables
      additionalProperties: false
    MoltFit:
      type: object
      properties:
        estimate:
          type: number
          description: Seals in the population.
        se:
          type: number
          description: Its standard error.
        variance:
          type: number
          description: The square of `se`.
        cv:
          type: number
          description: '`se` over `estimate`.'
        lower:
          type: number
          description: The lower limit. It is not cut off at 0, or at the seals counted.
        upper:
          type: number
          description: The upper limit.
        surveys_used:
          type: integer
          description: The surveys in this fit.
      additionalProperties: false
    MoltSurveyEstimate:
      type: object
      properties:
        day:
          type: integer
          description: The survey's day.
        molting:
          type: integer
          description: Molting seals counted.
        chance_molting:
          type: number
          description: The chance that a seal is molting on that day.
        estimate:
          type: number
          description: The moment estimate. Null where no seal can be molting.
          nullable: true
        weight:
          type: number
          description: The count's weight in the weighted fits.
          nullable: true
      additionalProperties: false
    MoltLeastSquares:
      type: object
      properties:
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        provenance:
          $ref: '#/components/schemas/Provenance'
        additive:
          $ref: '#/components/schemas/MoltFit'
        multiplicative:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/MoltFit'
        weighted:
          $ref: '#/components/schemas/MoltFit'
        weighted_multiplicative:
          anyOf:
          - type: object
            nullable: true
          - $ref: '#/components/schemas/MoltFit'
        surveys:
          type: array
          items:
            $ref: '#/components/schemas/MoltSurveyEstimate'
        options:
          $ref: '#/components/schemas/MoltLeastSquaresOptions'
      required:
      - provenance
      additionalProperties: false
    NMixtureRequest:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/SurveyTables'
        dataset:
          type: string
          description: A dataset that the service holds, in place of `tables`. `demo`, a simulated survey,
            is always there.
          example: demo
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
        options:
          $ref: '#/components/schemas/NMixtureOptions'
      additionalProperties: false
    Health:
      type: object
      properties:
        status:
          type: string
          description: Always `ok`.
          example: ok
        version:
          type: string
          description: The version of shorecount.
      required:
      - status
      - version
      additionalProperties: false
    SeasonTiming:
      type: object
      properties:
        unwatched_share:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: Of the whales, those before the first watch or after the last.
          nullable: true
        median_date:
          type: string
          format: date
          description: The day by which half the whales had passed.
          nullable: true
        median_date_lower:
          type: string
          format: date
          description: The earlier end of its interval.
          nullable: true
        median_date_upper:
          type: string
          format: date
          description: The later end.
          nullable: true
      additionalProperties: false
    RecordSeries:
      type: object
      properties:
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        labels:
          type: array
          description: Such as `2006/2007`. They must name `seasons`, in order. In a record, bare years
            mark a migration that lies within a calendar year.
          items:
            type: string
        row_labels:
          type: array
          description: Of the matrix's rows, which are matched to `seasons` by them.
          items:
            type: string
        column_labels:
          type: array
          description: Of its columns. Either of the two may stand for both.
          items:
            type: string
        estimate_labels:
          type: array
          description: Of `estimates`, likewise. They may stand for `seasons`.
          items:
            type: string
        provenance:
          description: That of the estimates. A record keeps its `title`.
          allOf:
          - $ref: '#/components/schemas/Provenance'
        seasons:
          type: array
          description: The year of each estimate. A label, such as `2006/2007`, is read too.
          items:
            type: integer
            minimum: 0
            maximum: 9999
        estimates:
          type: array
          description: 'Ready-made: animals, or their natural log.'
          items:
            type: number
        matrix:
          type: array
          description: 'Ready-made: the covariance of the estimates.'
          items:
            type: array
            items:
              type: number
        scale:
          type: string
          default: natural
          enum:
          - natural
          - log
          description: Of both those.
        night_cv:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: 'Ready-made: the CV of its night factor, whose error `matrix` already holds. 0
            if it shares none. For NOAA''s files it is by default 0.0333.'
        means_log:
          type: string
          description: The text of NOAA's file of that name, as it is.
        var_cov:
          type: string
          description: The same.
        centre:
          type: string
          default: median
          enum:
          - median
          - mean
          description: The column of `means_log` to use. The medians are the official estimates.
        confidence:
          type: number
          default: 0.95
          minimum: 0.0
          maximum: 0.999999
          description: The level of every interval.
          exclusiveMinimum: true
        lower:
          type: array
          description: 'Ready-made: its own intervals'' lower ends, in animals.'
          items:
            type: number
        upper:
          type: array
          description: Their upper ends. Without both, they are log-normal.
          items:
            type: number
        log_matrix:
          type: array
          description: With `scale` natural, its own covariance of the logs, laid out as `matrix`.
          items:
            type: array
            items:
              type: number
        timing:
          type: array
          description: 'Ready-made: that of each season.'
          items:
            $ref: '#/components/schemas/SeasonTiming'
        shares:
          type: object
          description: 'Ready-made: by source, its share of each season''s variance.'
          additionalProperties:
            type: array
            items:
              type: number
        was_pooled:
          type: boolean
          description: 'Ready-made: whether the pooled method or its curves made it. A report then says
            that it has not been reviewed.'
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/SurveyTables'
        dataset:
          type: string
          description: A dataset that the service holds, in place of `tables`. `demo`, a simulated survey,
            is always there.
          example: demo
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
        calibration_fit:
          description: A fit to use in place of the calibration table.
          allOf:
          - $ref: '#/components/schemas/CalibrationFit'
        options:
          description: Those of the `estimator`.
          anyOf:
          - $ref: '#/components/schemas/Options'
          - $ref: '#/components/schemas/CensusOptions'
          - $ref: '#/components/schemas/NMixtureOptions'
        estimator:
          type: string
          default: double-count
          enum:
          - double-count
          - census
          - n-mixture
          description: The estimator of abundance.
        name:
          type: string
          minLength: 1
          maxLength: 60
          description: What the record calls the series.
        first_season:
          type: integer
          minimum: 0
          maximum: 9999
          description: Earlier seasons are left out. A label, such as `2006/07`, is read too.
        last_season:
          type: integer
          minimum: 0
          maximum: 9999
          description: Later seasons are left out. A label, such as `2006/07`, is read too.
        choose_estimator:
          type: boolean
          default: false
          description: Whether a survey that names no `estimator` gets the one that its tables suit, as
            in `shorecount record`. Otherwise it is a double count, but see `method`.
      required:
      - name
      additionalProperties: false
    RecordRequest:
      type: object
      properties:
        series:
          type: array
          minItems: 1
          maxItems: 20
          description: For a double count, the `covariance` option is `joint` unless it is given.
          items:
            $ref: '#/components/schemas/RecordSeries'
        method:
          type: string
          enum:
          - published
          - revised
          - pooled
          description: The `method` of every double count. Under `pooled` every survey is one, and they
            are estimated together. Under the others, a survey with no `estimator` and no `options` is
            one if it has a calibration (for `published`, other than the drones'), and is otherwise estimated
            by the N-mixture model.
      required:
      - series
      additionalProperties: false
    RecordSeason:
      type: object
      properties:
        season:
          type: integer
          minimum: 1000
          maximum: 9997
          description: The year in which the season starts.
        label:
          type: string
          description: Such as `1987/88`.
        series:
          type: string
          description: The name of its series.
        abundance:
          type: number
          description: In whales.
        se:
          type: number
          description: Its standard error.
        cv:
          type: number
          description: Its coefficient of variation.
        lower:
          type: number
          description: The lower end of the interval that its series gives it.
        upper:
          type: number
          description: The upper end.
        unwatched_share:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: Of the whales, those before the first watch or after the last.
          nullable: true
        median_date:
          type: string
          format: date
          description: The day by which half the whales had passed.
          nullable: true
        median_date_lower:
          type: string
          format: date
          description: The earlier end of its interval.
          nullable: true
        median_date_upper:
          type: string
          format: date
          description: The later end.
          nullable: true
      required:
      - abundance
      - cv
      - label
      - lower
      - se
      - season
      - series
      - upper
      additionalProperties: false
    RecordCovariance:
      type: object
      properties:
        seasons:
          type: array
          description: The season of each row.
          items:
            type: integer
        series:
          type: array
          description: The series of each row.
          items:
            type: string
        labels:
          type: array
          description: 'Unique: a season that is there twice has its series added.'
          items:
            type: string
        matrix:
          type: array
          description: In whales squared.
          items:
            type: array
            items:
              type: number
        log_matrix:
          type: array
          description: Of the log abundances.
          items:
            type: array
            items:
              type: number
        correlation:
          type: array
          description: Of the abundances.
          items:
            type: array
            items:
              type: number
        min_eigenvalue:
          type: number
          description: Of `matrix`.
        shares:
          type: object
          description: By source, its share of each row's variance. Null for a series that has no shares.
          additionalProperties:
            type: array
            items:
              type: number
              nullable: true
          nullable: true
      required:
      - correlation
      - labels
      - log_matrix
      - matrix
      - min_eigenvalue
      - seasons
      - series
      additionalProperties: false
    RecordMember:
      type: object
      properties:
        name:
          type: string
          description: Its name.
        estimator:
          type: string
          description: '`supplied` if ready-made.'
        night_cv:
          type: number
          description: The CV of its night factor.
        options:
          type: object
          description: Every option of its estimator, as resolved.
          additionalProperties: {}
          nullable: true
        provenance:
          $ref: '#/components/schemas/Provenance'
        reason:
          type: string
          description: Why it got its estimator.
          nullable: true
      required:
      - estimator
      - name
      - night_cv
      - provenance
      additionalProperties: false
    Record:
      type: object
      properties:
        seasons:
          type: array
          items:
            $ref: '#/components/schemas/RecordSeason'
        covariance:
          $ref: '#/components/schemas/RecordCovariance'
        series:
          type: array
          items:
            $ref: '#/components/schemas/RecordMember'
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        provenance:
          $ref: '#/components/schemas/Provenance'
        method:
          type: string
          description: The `method` that the record was asked for, if any.
          nullable: true
      required:
      - covariance
      - provenance
      - seasons
      - series
      - warnings
      additionalProperties: false
    Span:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 60
          description: What the figures call it.
        first_year:
          type: integer
          minimum: 1000
          maximum: 9997
          description: Its first calendar year.
        last_year:
          type: integer
          minimum: 1000
          maximum: 9997
          description: Its last, which may be the same.
      required:
      - first_year
      - last_year
      - name
      additionalProperties: false
    ReportChoices:
      type: object
      properties:
        r_max:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: The stock's greatest rate of growth, a year.
          nullable: true
          exclusiveMinimum: true
        recovery_factor:
          type: number
          minimum: 0.0
          maximum: 1.0
          description: 1 for a stock at its optimum.
          nullable: true
          exclusiveMinimum: true
        spans:
          type: array
          default: []
          minItems: 0
          maxItems: 8
          description: Years to shade in the figures.
          items:
            $ref: '#/components/schemas/Span'
      additionalProperties: false
    RecordReportRequest:
      type: object
      properties:
        series:
          type: array
          minItems: 1
          maxItems: 20
          description: For a double count, the `covariance` option is `joint` unless it is given.
          items:
            $ref: '#/components/schemas/RecordSeries'
        method:
          type: string
          enum:
          - published
          - revised
          - pooled
          description: The `method` of every double count. Under `pooled` every survey is one, and they
            are estimated together. Under the others, a survey with no `estimator` and no `options` is
            one if it has a calibration (for `published`, other than the drones'), and is otherwise estimated
            by the N-mixture model.
        report:
          description: What to add to the page.
          allOf:
          - $ref: '#/components/schemas/ReportChoices'
      required:
      - series
      additionalProperties: false
    SimulationRequest:
      type: object
      properties:
        seed:
          type: integer
          default: 1
          minimum: 0
          description: The same seed gives the same survey.
        seasons:
          type: integer
          default: 23
          minimum: 1
          description: How many, in a run of years.
        paired_seasons:
          type: integer
          minimum: 0
          description: How many of the last seasons have a second station. By default 8, or all if there
            are fewer.
        first_season:
          type: integer
          default: 2001
          minimum: 1000
          maximum: 9997
          description: The year in which the first starts.
        abundance:
          type: number
          default: 15000.0
          minimum: 100.0
          maximum: 200000.0
          description: Whales in the first season.
        growth_rate:
          type: number
          default: 0.015
          minimum: -1.0
          maximum: 1.0
          description: The change in log abundance a year.
        calibration_pods:
          type: integer
          default: 196
          minimum: 1
          maximum: 100000
          description: Pods in the calibration experiments.
        periods_a_watch:
          type: number
          default: 3.5
          minimum: 1.0
          maximum: 20.0
          description: The mean number of periods in a watch of a paired season.
        position_errors:
          type: boolean
          default: true
          description: Whether times and distances have errors. Without them no pod is split or joined.
        night:
          description: The normal distribution from which the true night factor is drawn.
          allOf:
          - $ref: '#/components/schemas/NightOptions'
        scenario:
          type: string
          default: plain
          enum:
          - plain
          - realistic
          description: '`realistic` has the real survey''s position errors and daily pulses, pods that
            follow one another, and pods that one station splits or joins.'
        position_error_scale:
          type: number
          default: 1.0
          minimum: 0.1
          maximum: 4.0
          description: What the position errors are multiplied by.
        protocol:
          type: string
          default: double-count
          enum:
          - double-count
          - shifts
          description: '`double-count` is for `/v1/series`, and `shifts` for `/v1/n-mixture`. With `shifts`
            the defaults are 7 seasons, 2 of them paired, 20,000 whales and that model''s night factor.
            The settings of calibration, periods, positions and scenario then do not apply.'
        mean_pod_size:
          type: number
          minimum: 1.0
          maximum: 10.0
          description: For `shifts` only. At 1, the default, whales are seen one by one.
        detection:
          type: number
          minimum: 0.05
          maximum: 0.99
          description: 'For `shifts` only: the chance that a typical observer counts a pod, at Beaufort
            3 and visibility 3. By default 0.6.'
        skew:
          type: number
          minimum: 0.0
          maximum: 3.0
          description: 'For `shifts` only: how much slower the migration falls than it rises. At 0 it
            is a symmetric bell. By default 1.'
        width:
          type: number
          minimum: 0.3
          maximum: 2.0
          description: 'For `shifts` only: stretches the migration in time. At 1, the default, a few whales
            a day still pass on day 90, and at 0.7 hardly any do.'
      additionalProperties: false
    SeasonTruth:
      type: object
      properties:
        season:
          type: integer
          minimum: 1000
          maximum: 9997
          description: The year in which the season starts.
        paired:
          type: boolean
          description: Whether it has a second station.
        abundance:
          type: integer
          description: Every whale that passed.
        daytime:
          type: number
          description: That over the night factor.
        pods:
          type: integer
          description: Every pod that passed.
        mean_pod_size:
          type: number
          description: Their mean true size, in whales.
      required:
      - abundance
      - daytime
      - mean_pod_size
      - paired
      - pods
      - season
      additionalProperties: false
    Truth:
      type: object
      properties:
        seasons:
          type: array
          items:
            $ref: '#/components/schemas/SeasonTruth'
        night_factor:
          type: number
          description: The one that was drawn.
        growth_rate:
          type: number
          description: The change in log abundance a year.
      required:
      - growth_rate
      - night_factor
      - seasons
      additionalProperties: false
    Simulation:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/SurveyTables'
        truth:
          $ref: '#/components/schemas/Truth'
        settings:
          $ref: '#/components/schemas/SimulationRequest'
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
      required:
      - settings
      - tables
      - truth
      - warnings
      additionalProperties: false
    SurveyRequest:
      type: object
      properties:
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/SurveyTables'
        dataset:
          type: string
          description: A dataset that the service holds, in place of `tables`. `demo`, a simulated survey,
            is always there.
          example: demo
        mapping:
          type: object
          writeOnly: true
          description: 'Your own names, each with the name that it stands for. `Counts: sightings` names
            a file or a sheet, `sightings.Grp: pod_size` a column, and `sightings.station:North: primary`
            a value. Without the table, an entry holds for every table that has the column. An empty name
            leaves a column out, or makes a value missing.'
          example:
            sightings.Grp: pod_size
          additionalProperties: {}
      additionalProperties: false
    ValidatedSurvey:
      type: object
      properties:
        valid:
          type: boolean
          description: 'Always true: faults give a 422.'
          example: true
        rows:
          type: object
          description: The rows read from each table.
          example:
            effort: 2
            sightings: 3
          additionalProperties:
            type: integer
        seasons:
          type: array
          description: The seasons with effort.
          example:
          - 2006
          items:
            type: integer
        warnings:
          type: array
          description: What the reader of this result must know.
          items:
            $ref: '#/components/schemas/Notice'
        input_sha256:
          type: string
          description: A digest of the tables' values, the same whatever format they came in.
        tables:
          description: Each table is a list of row objects. In a request it may also be an object of equal-length
            column lists.
          allOf:
          - $ref: '#/components/schemas/SurveyTables'
      required:
      - input_sha256
      - rows
      - seasons
      - valid
      - warnings
      additionalProperties: false
  responses:
    BadRequest:
      description: The body, or a file in it, cannot be read.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Unauthorized:
      description: The service was started with a token, and the request does not carry it.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    NotFound:
      description: There is no such dataset.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    RequestTimeout:
      description: The body did not arrive in time.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    PreconditionFailed:
      description: The answer does not have an ETag that `If-Match` gave.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    ContentTooLarge:
      description: The request is past one of the service's limits.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    UnsupportedMediaType:
      description: The body's type or encoding is not one that this route reads.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    UnprocessableContent:
      description: The input is invalid, or cannot support the model. `errors` lists the faults.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    ServiceUnavailable:
      description: The service is busy (see `Retry-After`), or the computation passed the time limit.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        Retry-After:
          description: Seconds to wait.
          schema:
            type: integer
  securitySchemes:
    token:
      type: http
      scheme: bearer
