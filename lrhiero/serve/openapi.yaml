openapi: 3.1.0
info:
  title: lrhiero
  version: set by the server
  description: LibreTranslate's API, completion of a begun translation, and Moses's XML-RPC.
servers: [{url: .}]
security: [{}, {bearer: []}, {basic: []}, {query: []}]

paths:
  /languages:
    get:
      summary: The languages, and what each can be translated into
      security: []
      responses:
        "200":
          description: One entry for each language of a model
          content:
            application/json:
              schema:
                type: array
                items:
                  type: object
                  required: [code, name, targets]
                  properties:
                    code: {type: string}
                    name: {type: string}
                    targets: {type: array, items: {type: string}}

  /translate:
    post:
      summary: Translate a text, or a list of texts
      requestBody:
        required: true
        content:
          application/json: &translate {schema: {$ref: "#/components/schemas/TranslateRequest"}}
          application/x-www-form-urlencoded: *translate
          multipart/form-data: *translate
      responses:
        "200":
          description: If `q` is a list, each field is a list with an entry for each text
          content:
            application/json:
              schema:
                type: object
                required: [translatedText]
                properties:
                  translatedText: {$ref: "#/components/schemas/Texts"}
                  detectedLanguage:
                    description: If `source` is `auto`
                    oneOf:
                      - $ref: "#/components/schemas/Detection"
                      - {type: array, items: {$ref: "#/components/schemas/Detection"}}
                  alternatives:
                    description: If they were asked for. HTML has none
                    type: array
                    items: {$ref: "#/components/schemas/Texts"}
        default: &error {$ref: "#/components/responses/Error"}

  /complete:
    post:
      summary: Finish a translation that someone has begun
      requestBody:
        required: true
        content:
          application/json: &complete
            schema:
              type: object
              required: [q, source, target]
              properties:
                q: {type: string, maxLength: 5000, description: One sentence}
                prefix:
                  type: string
                  maxLength: 5000
                  default: ""
                  description: The start of its translation, which may end within a word
                source: {type: string}
                target: {type: string}
                glossary: {$ref: "#/components/schemas/Glossary"}
                api_key: {type: string}
          application/x-www-form-urlencoded: *complete
          multipart/form-data: *complete
      responses:
        "200":
          description: The best whole translation that starts with `prefix`
          content:
            application/json:
              schema:
                type: object
                required: [translatedText]
                properties: {translatedText: {type: string}}
        default: *error

  /detect:
    post:
      summary: Tell which of the served languages a text is in
      requestBody:
        required: true
        content:
          application/json: &detect
            schema:
              type: object
              required: [q]
              properties:
                q: {$ref: "#/components/schemas/Texts"}
                api_key: {type: string}
          application/x-www-form-urlencoded: *detect
          multipart/form-data: *detect
      responses:
        "200":
          description: Up to three languages, the most likely first
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Detection"}}
        default: *error

  /RPC2:
    post:
      summary: Moses's XML-RPC, with the first model
      description: The methods are `translate` and `system.listMethods`.
      requestBody: &call
        required: true
        content: {text/xml: {schema: {type: string}}}
      responses: &answers
        "200":
          description: A `methodResponse`, which may hold a fault
          content: {text/xml: {schema: {type: string}}}
        default: *error

  /RPC2/{pair}:
    post:
      summary: Moses's XML-RPC, with the model of a pair
      parameters:
        - {name: pair, in: path, required: true, schema: {type: string}, example: de-en}
      requestBody: *call
      responses: *answers

  /health:
    get:
      summary: Whether the server takes requests. It answers even when the queue is full
      security: []
      responses:
        "200":
          description: It does
          content:
            application/json:
              schema: {type: object, required: [status], properties: {status: {const: ok}}}
        default: *error

  /frontend/settings:
    get:
      summary: The settings that LibreTranslate's clients ask for
      security: []
      responses:
        "200":
          description: Files and suggestions are always off
          content:
            application/json:
              schema:
                type: object
                properties:
                  charLimit: {type: integer}
                  frontendTimeout: {type: integer}
                  apiKeys: {type: boolean}
                  keyRequired: {type: boolean}
                  suggestions: {type: boolean}
                  filesTranslation: {type: boolean}
                  supportedFilesFormat: {type: array, items: {type: string}}
                  language:
                    type: object
                    properties:
                      source: &language
                        {type: object, properties: {code: {type: string}, name: {type: string}}}
                      target: *language

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
    basic: {type: http, scheme: basic, description: The key is the password}
    query: {type: apiKey, in: query, name: api_key}

  responses:
    Error:
      description: >-
        400 for a bad request or a missing key, 403 for a wrong key or a site that is not allowed,
        408 for a slow body, 413 for a large one, 429 when the queue is full, 500 when translation
        fails, and 503 while the server stops
      content:
        application/json:
          schema: {type: object, required: [error], properties: {error: {type: string}}}

  schemas:
    Texts:
      oneOf: [{type: string}, {type: array, items: {type: string}}]
    Glossary:
      description: Terms that must be used, from source to target. In a form, as JSON
      type: object
      maxProperties: 1000
      propertyNames: {minLength: 1, maxLength: 100}
      additionalProperties: {type: string, minLength: 1, maxLength: 100}
    Detection:
      type: object
      required: [confidence, language]
      properties:
        confidence: {type: number, minimum: 0, maximum: 100}
        language: {type: string}
    TranslateRequest:
      type: object
      required: [q, source, target]
      properties:
        q: {$ref: "#/components/schemas/Texts"}
        source: {type: string, description: A code from `/languages` or `auto`}
        target: {type: string}
        format: {enum: [text, html], default: text}
        alternatives: {type: integer, default: 0, description: The most further translations to give}
        glossary: {$ref: "#/components/schemas/Glossary"}
        api_key: {type: string}
