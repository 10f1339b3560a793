secret:
  - OAuthTokens.scope
  - Settings.dsn
  - Order.cards[].number
  - pay.code
  - process.env.DATABASE_URL
plain:
  - Page.shareToken
  - process.env.PUBLIC_TOKEN
