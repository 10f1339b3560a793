title: ApiKey
description: An API key whose secret is rotated. An older secret works until it is retired.
x-store: { name: ApiKeyStore, key: id, namespace: api-key, expiresAt: validUntil }
type: object
additionalProperties: false
required: [id, owner, secrets]
properties:
  id: { type: string, minLength: 1 }
  owner: { type: string, format: email }
  validUntil: { type: string, format: date-time, tsType: Date }
  secrets:
    description: The newest comes first.
    type: array
    minItems: 1
    items: { $ref: "#/$defs/RotatedSecret" }
$defs:
  RotatedSecret:
    type: object
    additionalProperties: false
    required: [value, createdAt]
    properties:
      value: { type: string, x-secret: true }
      createdAt: { type: string, format: date-time, tsType: Date }
      retiresAt: { type: string, format: date-time, tsType: Date }
